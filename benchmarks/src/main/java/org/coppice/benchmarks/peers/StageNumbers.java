package org.coppice.benchmarks.peers;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Relation;

/**
 * A stage's LP in the layout of {@code lattice.h}. Its variables are the incoming state and then
 * the columns. Its numbers are their costs, lower and upper bounds, the rows' lower and upper
 * bounds, the matrix entries, and the constant.
 */
final class StageNumbers {
  /** Dividing by less would magnify rounding errors. The rows are scaled to about 1. */
  private static final double SMALLEST_PIVOT = 1e-4;

  private final ScaledProgram scaled;
  private final Block block;
  private final int variables;
  private final int firstRow;
  private final int firstEntry;
  private final int constant;

  /** The positions of the numbers that outcomes set, ascending. */
  private final int[] random;

  StageNumbers(ScaledProgram scaled, int stage) {
    this.scaled = scaled;
    block = scaled.block(stage, Outcome.none());
    variables = block.incoming + block.columns();
    firstRow = 3 * variables;
    firstEntry = firstRow + 2 * block.rows();
    constant = firstEntry + block.value.length;
    random =
        scaled.randomParameters(stage).stream()
            .flatMapToInt(this::positions)
            .sorted()
            .distinct()
            .toArray();
  }

  void send(Driver driver) throws IOException {
    Map<Integer, Integer> definitions = definitions();
    driver.send(block.incoming, variables, block.rows());
    driver.send(block.rowStart);
    driver.send(IntStream.of(block.column).map(this::variable).toArray());
    driver.send(IntStream.of(block.outgoing).map(this::variable).toArray());
    driver.send(definitions.keySet().stream().mapToInt(row -> row).toArray());
    driver.send(definitions.values().stream().mapToInt(entry -> entry).toArray());
    driver.send(random);
    driver.send(IntStream.rangeClosed(0, constant).mapToDouble(this::number).toArray());
  }

  /** Returns the random numbers of an outcome. */
  double[] randomAt(Outcome outcome) {
    scaled.apply(block, outcome);
    double[] values = IntStream.of(random).mapToDouble(this::number).toArray();
    scaled.revert(block, outcome);
    return values;
  }

  /**
   * Returns the equations that give a variable from the state, the outcome and the equations
   * before, each with that variable's entry. Someone who wrote the model for StOpt would keep these
   * out of the LP: they are the copies of the state, and the processes that no decision affects.
   */
  private Map<Integer, Integer> definitions() {
    Map<Integer, Integer> definitions = new LinkedHashMap<>();
    BitSet known = new BitSet();
    known.set(0, block.incoming);
    int before;
    do {
      before = definitions.size();
      for (int row = 0; row < block.rows(); row++) {
        int[] unknown =
            IntStream.range(block.rowStart[row], block.rowStart[row + 1])
                .filter(entry -> !known.get(variable(block.column[entry])))
                .toArray();
        if (block.relation[row] == Relation.EQUAL && unknown.length == 1 && isPivot(unknown[0])) {
          definitions.put(row, unknown[0]);
          known.set(variable(block.column[unknown[0]]));
        }
      }
    } while (definitions.size() > before);
    return definitions;
  }

  private boolean isPivot(int entry) {
    return Math.abs(block.value[entry]) >= SMALLEST_PIVOT
        && Arrays.binarySearch(random, firstEntry + entry) < 0;
  }

  private int variable(int column) {
    return column < 0 ? ~column : block.incoming + column;
  }

  private IntStream positions(Parameter parameter) {
    return switch (parameter.kind()) {
      case COST -> IntStream.of(variable(parameter.variable().index()));
      case LOWER_BOUND -> IntStream.of(variables + variable(parameter.variable().index()));
      case UPPER_BOUND -> IntStream.of(2 * variables + variable(parameter.variable().index()));
      case RHS, RANGE ->
          IntStream.of(0, block.rows()).map(k -> firstRow + k + parameter.constraint().index());
      case COEFFICIENT -> IntStream.of(firstEntry + scaled.entryOf(parameter));
      case CONSTANT -> IntStream.of(constant);
    };
  }

  private double number(int position) {
    if (position >= firstEntry) {
      return position == constant ? block.constant : block.value[position - firstEntry];
    }
    if (position >= firstRow) {
      int row = position - firstRow;
      return row < block.rows() ? block.rowLower(row, 0) : block.rowUpper(row - block.rows(), 0);
    }
    int column = position % variables - block.incoming;
    return switch (position / variables) {
      case 0 -> column < 0 ? 0 : block.cost[column];
      case 1 -> column < 0 ? Double.NEGATIVE_INFINITY : block.lower[column];
      default -> column < 0 ? Double.POSITIVE_INFINITY : block.upper[column];
    };
  }
}
