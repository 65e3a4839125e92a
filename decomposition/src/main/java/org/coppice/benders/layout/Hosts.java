package org.coppice.benders.layout;

import org.coppice.model.StochasticProgram;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.model.Node;

/**
 * Which LP solves each branch. Risk and multiple cuts need outcomes one by one, as branches of
 * their own. But the best start for one is still its neighbour's basis at the same state, so such
 * branches share a <em>host</em>: a branch with all their outcomes, and the id of the first.
 */
public final class Hosts {
  private final Branch[] hosts;
  private final int[] positions;

  Hosts(Layout layout, StochasticProgram program) {
    hosts = layout.branches().toArray(Branch[]::new);
    positions = new int[hosts.length];
    boolean[] placed = new boolean[hosts.length];
    Set<Future> futures = new LinkedHashSet<>(List.of(layout.root()));
    layout.branches().forEach(branch -> futures.add(branch.future()));
    for (Future future : futures) {
      List<Branch> guests = new ArrayList<>();
      int outcomes = future.outcomes();
      for (Group group : future.groups()) {
        for (Branch branch : group.branches()) {
          if (placed[branch.id()] || branch.size() > 1 || branch.future().isEnd()) {
            continue;
          }
          placed[branch.id()] = true;
          if (!guests.isEmpty()
              && (guests.size() == Layout.longestBranch(outcomes, program, branch.stage())
                  || !haveSameFuture(guests.get(0), branch))) {
            house(guests);
          }
          guests.add(branch);
        }
      }
      house(guests);
    }
  }

  @SuppressWarnings("ReferenceEquality") // Equal futures are one object.
  private static boolean haveSameFuture(Branch first, Branch second) {
    return first.future() == second.future();
  }

  private void house(List<Branch> guests) {
    if (guests.size() > 1) {
      double[] weights = new double[guests.size()];
      Arrays.fill(weights, 1.0 / weights.length);
      Branch host =
          new Branch(
              guests.get(0).id(),
              guests.stream().map(guest -> guest.nodes()[0]).toArray(Node[]::new),
              guests.stream().mapToInt(guest -> guest.numbers()[0]).toArray(),
              weights,
              guests.get(0).future(),
              false);
      for (int k = 0; k < weights.length; k++) {
        hosts[guests.get(k).id()] = host;
        positions[guests.get(k).id()] = k;
      }
    }
    guests.clear();
  }

  /** Returns the host of the branch with this id, which is the branch itself unless it shares. */
  public Branch of(int branch) {
    return hosts[branch];
  }

  /** Returns where a branch's outcome is in a host that it shares, or else -1. */
  public int positionOf(Branch branch) {
    return hosts[branch.id()].size() > branch.size() ? positions[branch.id()] : -1;
  }

  /** Returns the number of branches. */
  public int size() {
    return hosts.length;
  }
}
