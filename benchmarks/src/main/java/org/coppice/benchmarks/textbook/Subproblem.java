package org.coppice.benchmarks.textbook;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Parameter.Kind;

/** A node's LP with all its cuts. It stays loaded, so each solve starts from the last basis. */
final class Subproblem implements AutoCloseable {
  private final ScaledProgram scaled;
  private final Node node;
  private final Block block;
  private final LpSolver lp = LpBackend.highs().open();
  private final List<Outcome> outcomes;
  private final List<Parameter> randomEntries;
  private final int[] movingRows;
  private final int[] randomBounds;
  private final int[] randomCosts;
  private Outcome applied = Outcome.none();

  /** Loads the LP, whose last column is the cost of the future, at least {@code futureBound}. */
  Subproblem(ScaledProgram scaled, Node node, double futureBound) {
    this.scaled = scaled;
    this.node = node;
    block = scaled.block(node.stage(), Outcome.none());
    outcomes = IntStream.range(0, (int) node.outcomeCount()).mapToObj(node::outcome).toList();
    List<Parameter> random = scaled.program().stage(node.stage()).randomParameters();
    randomEntries =
        random.stream()
            .filter(p -> p.kind() == Kind.COEFFICIENT && p.variable().stage() == node.stage())
            .toList();
    randomBounds = columns(random, Set.of(Kind.LOWER_BOUND, Kind.UPPER_BOUND));
    randomCosts = columns(random, Set.of(Kind.COST));
    movingRows =
        IntStream.concat(
                IntStream.range(0, block.rows()).filter(this::usesState),
                random.stream()
                    .filter(p -> p.kind() == Kind.RHS || p.kind() == Kind.RANGE)
                    .mapToInt(p -> p.constraint().index()))
            .sorted()
            .distinct()
            .toArray();
    LinearProgram.Builder builder = block.toLinearProgram(new double[block.incoming], 1);
    boolean last = node.transitions().isEmpty();
    builder.addColumn(1, last ? 0 : futureBound, last ? 0 : Double.POSITIVE_INFINITY);
    lp.load(builder.build());
  }

  /** Returns the optimal value at a state and an outcome, the future included. */
  double solve(double[] state, int outcome) {
    return solve(state, outcomes.get(outcome));
  }

  /** The same for an outcome that need not be one of the node's own. */
  double solve(double[] state, Outcome outcome) {
    scaled.revert(block, applied);
    applied = outcome;
    scaled.apply(block, applied);
    double[] lower = new double[movingRows.length];
    double[] upper = new double[movingRows.length];
    for (int k = 0; k < movingRows.length; k++) {
      double shift = block.shift(movingRows[k], state);
      lower[k] = block.rowLower(movingRows[k], shift);
      upper[k] = block.rowUpper(movingRows[k], shift);
    }
    lp.setRowBounds(movingRows.length, movingRows, lower, upper);
    lp.setColumnBounds(
        randomBounds.length,
        randomBounds,
        at(block.lower, randomBounds),
        at(block.upper, randomBounds));
    lp.setCosts(randomCosts.length, randomCosts, at(block.cost, randomCosts));
    for (Parameter entry : randomEntries) {
      lp.setCoefficient(
          entry.constraint().index(), entry.variable().index(), block.value[scaled.entryOf(entry)]);
    }
    LpStatus status = lp.solve(LpMethod.WARM_SIMPLEX, () -> false);
    checkArgument(
        status == LpStatus.OPTIMAL,
        "the LP of node %s ended %s; textbook SDDP needs an optimum at every state",
        node,
        status);
    return lp.objective() + block.constant;
  }

  /** Returns the state that the last solve passes on. */
  double[] outgoing() {
    return at(lp.primal(), block.outgoing);
  }

  /** Returns the part of the last value that is the cost of the future. */
  double future() {
    return lp.primal()[block.columns()];
  }

  /** Returns the last value's slope in the incoming state. */
  double[] slope() {
    double[] slope = new double[block.incoming];
    double[] duals = lp.duals();
    for (int row : movingRows) {
      block.addStateRow(row, -duals[row], slope);
    }
    return slope;
  }

  /** Adds the cut that has this value and slope at an outgoing state. */
  void addCut(double[] state, double value, double[] slope) {
    int[] columns = Arrays.copyOf(block.outgoing, state.length + 1);
    double[] entries = new double[columns.length];
    double intercept = value;
    for (int k = 0; k < state.length; k++) {
      entries[k] = -slope[k];
      intercept -= slope[k] * state[k];
    }
    columns[state.length] = block.columns();
    entries[state.length] = 1;
    lp.addRows(
        1,
        new double[] {intercept},
        new double[] {Double.POSITIVE_INFINITY},
        new int[] {0, columns.length},
        columns,
        entries);
  }

  @Override
  public void close() {
    lp.close();
  }

  private boolean usesState(int row) {
    return block.rowStart[row] < block.rowStart[row + 1] && block.column[block.rowStart[row]] < 0;
  }

  private static int[] columns(List<Parameter> parameters, Set<Kind> kinds) {
    return parameters.stream()
        .filter(parameter -> kinds.contains(parameter.kind()))
        .mapToInt(parameter -> parameter.variable().index())
        .sorted()
        .distinct()
        .toArray();
  }

  private static double[] at(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    Arrays.setAll(picked, k -> values[indices[k]]);
    return picked;
  }
}
