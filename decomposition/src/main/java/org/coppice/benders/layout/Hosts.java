package org.coppice.benders.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;

/**
 * Which LP solves each branch. Risk and multiple cuts split outcomes into short branches. But the
 * best start for an outcome is still its neighbour's basis at the same state, so such branches
 * share a <em>host</em>.
 */
public final class Hosts {
  /**
   * One LP and the branches that it solves.
   *
   * @param all the guests' outcomes in order, with the weights that they have there, and the id of
   *     the first guest
   */
  public record Host(Branch all, List<Branch> guests) {}

  private final Host[] hosts;
  private final List<Branch> branches;
  private final int[] offsets;

  Hosts(Layout layout, StochasticProgram program) {
    branches = layout.branches();
    hosts = branches.stream().map(branch -> new Host(branch, List.of(branch))).toArray(Host[]::new);
    offsets = new int[hosts.length];
    boolean[] placed = new boolean[hosts.length];
    Set<Future> futures = new LinkedHashSet<>(List.of(layout.root()));
    branches.forEach(branch -> futures.add(branch.future()));
    for (Future future : futures) {
      List<Branch> guests = new ArrayList<>();
      int outcomes = future.outcomes();
      int room = 0;
      for (Group group : future.groups()) {
        for (Branch branch : group.branches()) {
          if (placed[branch.id()] || branch.future().isEnd()) {
            continue;
          }
          placed[branch.id()] = true;
          if (guests.isEmpty() || branch.size() > room || !haveSameFuture(guests.get(0), branch)) {
            house(guests);
            room = Layout.longestBranch(outcomes, program, branch.stage());
          }
          guests.add(branch);
          room -= branch.size();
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
      Branch all =
          new Branch(
              guests.get(0).id(),
              guests.stream().flatMap(guest -> Arrays.stream(guest.nodes())).toArray(Node[]::new),
              guests.stream().flatMapToInt(guest -> Arrays.stream(guest.numbers())).toArray(),
              guests.stream().flatMapToDouble(guest -> Arrays.stream(guest.weights())).toArray(),
              guests.get(0).future(),
              false);
      Host host = new Host(all, List.copyOf(guests));
      int offset = 0;
      for (Branch guest : guests) {
        hosts[guest.id()] = host;
        offsets[guest.id()] = offset;
        offset += guest.size();
      }
    }
    guests.clear();
  }

  /** Returns the host of the branch with this id. */
  public Host of(int branch) {
    return hosts[branch];
  }

  /** Returns the branch with this id. */
  public Branch guest(int branch) {
    return branches.get(branch);
  }

  /** Returns where a branch's outcomes start in its host. */
  public int offsetOf(Branch branch) {
    return offsets[branch.id()];
  }

  /** Returns the number of branches. */
  public int size() {
    return hosts.length;
  }
}
