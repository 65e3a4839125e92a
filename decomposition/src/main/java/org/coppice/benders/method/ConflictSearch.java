package org.coppice.benders.method;

import com.google.common.collect.Lists;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.coppice.benders.tuning.ChoiceTuning;
import org.coppice.internal.Block;
import org.coppice.internal.Diagnoses;
import org.coppice.internal.SmallConflict;
import org.coppice.internal.Subtree;
import org.coppice.internal.TangentSolver;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Diagnosis;
import org.jspecify.annotations.Nullable;

/**
 * A trace of feasibility cuts gathers the rows of all conflicts on its way. This finds one: in the
 * scenario alone, or else in the whole tree, or else in the last node at the state that it was
 * given.
 */
record ConflictSearch(Run run, LpSolver solver) {
  /** A step of the trace. */
  record Turn(Node node, int outcome) {}

  /** Some rows by name, and the way to the deepest of them. */
  private record Found(List<String> rows, List<String> scenario) {}

  /** Returns the diagnosis of a small conflict, or the traced one if none is found. */
  Diagnosis narrow(Diagnosis traced, List<Turn> way, double[] lastState) {
    StochasticProgram program = run.program();
    if (program.hasPriceTerms()
        || program.nodes().stream()
            .anyMatch(node -> node.outcomeCount() > ChoiceTuning.LARGEST_EQUIVALENT)) {
      return traced;
    }
    LinearProgram failed = traced.subproblem().orElseThrow();
    Found found = program.cycle().isEmpty() ? fromTheRoot(way) : null;
    if (found != null) {
      return Diagnoses.infeasible(
          program.stage(found.scenario.size() - 1), found.scenario, found.rows, failed);
    }
    found = search(way.get(way.size() - 1), lastState, member -> false);
    return found == null
        ? traced
        : Diagnoses.infeasibleAtState(
            program.stage(traced.stage()), traced.scenario(), found.rows, failed);
  }

  private @Nullable Found fromTheRoot(List<Turn> way) {
    Predicate<Subtree.Member> onWay =
        member ->
            member.node.stage() < way.size()
                && way.get(member.node.stage()).equals(new Turn(member.node, member.outcome));
    Found found = search(way.get(0), new double[0], onWay);
    return found == null && Equivalent.items(run.program()) <= ChoiceTuning.LARGEST_EQUIVALENT
        ? search(way.get(0), new double[0], member -> true)
        : found;
  }

  private @Nullable Found search(Turn top, double[] state, Predicate<Subtree.Member> wanted) {
    Subtree tree =
        new Subtree(
            run.engine().job().scaled(),
            top.node,
            top.node.outcome(top.outcome),
            false,
            () -> false,
            wanted);
    Block block = tree.block();
    if (block.rows() + block.columns() + block.rowStart[block.rows()]
        > ChoiceTuning.LARGEST_EQUIVALENT) {
      return null;
    }
    BitSet conflict =
        new SmallConflict(
                block.toLinearProgram(state, 0).build(),
                TangentSolver.forFeasibility(solver, block.curves),
                run.clock())
            .find();
    if (conflict.isEmpty()) {
      return null;
    }
    Set<String> rows = new LinkedHashSet<>();
    List<Subtree.Member> path = tree.blame(conflict, rows);
    return new Found(
        List.copyOf(rows), Lists.transform(path, step -> Diagnoses.step(step.node, step.outcome)));
  }
}
