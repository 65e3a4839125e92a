package org.coppice.benders.pass;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Multipliers;
import org.jspecify.annotations.Nullable;

/** The multipliers that prove each cut. */
public final class Derivations {
  /**
   * How a cut came about.
   *
   * @param first the position in its group of the first outcome with multipliers
   * @param multipliers for each outcome from there on; null for one whose LP gave no bound
   * @param worstFirst the group's branches in the order in which a risk measure took them
   */
  public record Derivation(
      Cut cut, int first, List<@Nullable Multipliers> multipliers, int[] worstFirst) {}

  private final Map<Long, Derivation> all = new HashMap<>();

  /** Outcomes and states often share a basis. */
  private final Interner<Multipliers> known = Interners.newStrongInterner();

  public Derivation of(Group group, int position, boolean feasibility) {
    return Objects.requireNonNull(all.get(Multipliers.keyOf(group.id(), position, feasibility)));
  }

  void addOptimality(Trial trial, int position, Cut cut) {

    List<@Nullable Multipliers> proofs = new ArrayList<>();
    for (Visit visit : trial.visits) {
      Evaluation result = visit.result();
      result.multipliers().forEach(own -> proofs.add(result.isBound() ? known.intern(own) : null));
    }
    double[] values = trial.values();
    int[] order = new int[values.length];
    Arrays.setAll(order, b -> b);
    IntArrays.mergeSort(order, (a, b) -> Double.compare(values[b], values[a]));
    all.put(
        Multipliers.keyOf(trial.group.id(), position, false),
        new Derivation(cut, 0, proofs, order));
  }

  /** Notes the cut of a trial's infeasible branch, which was divided by {@code norm}. */
  void addFeasibility(Trial trial, int branch, int position, Cut cut, double norm) {
    Evaluation result = trial.visits[branch].result();

    int before = Arrays.stream(trial.visits, 0, branch).mapToInt(v -> v.branch.size()).sum();
    List<@Nullable Multipliers> proof = new ArrayList<>();
    proof.add(result.multipliers().get(0).over(norm));
    all.put(
        Multipliers.keyOf(trial.group.id(), position, true),
        new Derivation(cut, before + result.position(), proof, new int[0]));
  }
}
