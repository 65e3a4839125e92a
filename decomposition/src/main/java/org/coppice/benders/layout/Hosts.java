package org.coppice.benders.layout;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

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
   * @param weighed whether the guests are single outcomes that a risk measure weighs together. The
   *     weights are then their probabilities in that group.
   */
  public record Host(Branch all, List<Branch> guests, boolean weighed) {}

  private final Host[] hosts;
  private final List<Branch> branches;
  private final int[] offsets;

  Hosts(Layout layout, StochasticProgram program) {
    branches = layout.branches();
    hosts = branches.stream().map(one -> new Host(one, List.of(one), false)).toArray(Host[]::new);
    offsets = new int[hosts.length];
    boolean[] placed = new boolean[hosts.length];
    Set<Future> futures = new LinkedHashSet<>(List.of(layout.root()));
    branches.forEach(branch -> futures.add(branch.future()));
    for (Future future : futures) {
      List<Branch> guests = new ArrayList<>();
      int outcomes = future.outcomes();
      Int2DoubleMap probabilities =
          program.isRiskNeutral() || future.groups().length != 1
              ? null
              : probabilities(future.groups()[0]);
      int room = 0;
      for (Group group : future.groups()) {
        for (Branch branch : group.branches()) {
          if (placed[branch.id()] || branch.future().isEnd()) {
            continue;
          }
          placed[branch.id()] = true;
          if (guests.isEmpty() || branch.size() > room || !haveSameFuture(guests.get(0), branch)) {
            house(guests, probabilities);
            room = Layout.longestBranch(outcomes, program, branch.stage());
          }
          guests.add(branch);
          room -= branch.size();
        }
      }
      house(guests, probabilities);
    }
  }

  /** Returns the probability of each branch by its id. Equal outcomes are one branch. */
  private static Int2DoubleMap probabilities(Group group) {
    Int2DoubleOpenHashMap probabilities = new Int2DoubleOpenHashMap();
    for (int b = 0; b < group.branches().length; b++) {
      probabilities.addTo(group.branches()[b].id(), group.weights()[b]);
    }
    return probabilities;
  }

  @SuppressWarnings("ReferenceEquality") // Equal futures are one object.
  private static boolean haveSameFuture(Branch first, Branch second) {
    return first.future() == second.future();
  }

  private void house(List<Branch> guests, @Nullable Int2DoubleMap probabilities) {
    if (guests.size() > 1) {
      DoubleStream weights =
          probabilities == null
              ? guests.stream().flatMapToDouble(guest -> Arrays.stream(guest.weights()))
              : guests.stream().mapToDouble(guest -> probabilities.get(guest.id()));
      Branch all =
          new Branch(
              guests.get(0).id(),
              guests.stream().flatMap(guest -> Arrays.stream(guest.nodes())).toArray(Node[]::new),
              guests.stream().flatMapToInt(guest -> Arrays.stream(guest.numbers())).toArray(),
              weights.toArray(),
              guests.get(0).future(),
              false);
      Host host = new Host(all, List.copyOf(guests), probabilities != null);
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

  /** Returns the most outcomes of a future that can be solved as one cell, at their mean. */
  public int largestCell(Future future) {
    int cell = future.longestBranch();
    for (Group group : future.groups()) {
      for (Branch branch : group.branches()) {
        cell = Math.max(cell, hosts[branch.id()].weighed ? hosts[branch.id()].all.size() : 1);
      }
    }
    return cell;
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
