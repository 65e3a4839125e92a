package org.coppice.extensive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.coppice.lp.LinearProgram;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * An uneven tree of dense random data, written both as a program and, with none of the solver's
 * code, as the LP of Rockafellar and Uryasev (2000).
 */
final class RandomTree {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int WIDTH = 3;
  private static final int ROWS = 2;

  /** Row i reads {@code matrix[i] * (all variables on the path) >= rhs[i]}. */
  private record Data(
      double weight,
      double[] cost,
      double[] upper,
      double[][] matrix,
      double[] rhs,
      List<Data> children) {}

  private final Random random;
  private final int stages;
  private final boolean tame;
  private final Data root;

  RandomTree(long seed) {
    random = new Random(seed * 0x9e3779b97f4a7c15L);
    stages = 1 + random.nextInt(4);
    tame = random.nextInt(3) > 0;
    root = grow(0, 1);
  }

  private Data grow(int stage, double weight) {
    double[] cost = random.ints(WIDTH, -3, 6).asDoubleStream().toArray();
    double[] upper =
        random.ints(WIDTH, 1, 9).mapToDouble(u -> !tame && u > 6 ? INFINITY : u).toArray();
    double[][] matrix = new double[ROWS][];
    for (int i = 0; i < ROWS; i++) {
      matrix[i] = random.ints(WIDTH * (stage + 1), -2, 4).asDoubleStream().toArray();
      matrix[i][WIDTH * stage] = tame ? 1 : matrix[i][WIDTH * stage];
    }
    if (tame) {
      // A dear, unlimited variable in every row makes the recourse complete.
      cost[0] = 40;
      upper[0] = INFINITY;
    }
    List<Data> children = new ArrayList<>();
    int[] shares = random.ints(stage + 1 < stages ? 1 + random.nextInt(3) : 0, 1, 10).toArray();
    for (int share : shares) {
      children.add(grow(stage + 1, (double) share / Arrays.stream(shares).sum()));
    }
    return new Data(
        weight, cost, upper, matrix, random.ints(ROWS, -4, 6).asDoubleStream().toArray(), children);
  }

  /**
   * Returns the program, with each row times a power of ten up to {@code rowDecades} either way.
   */
  StochasticProgram program(double costFactor, int rowDecades) {
    ProgramBuilder model =
        costFactor > 0 ? StochasticProgram.minimize("tree") : StochasticProgram.maximize("tree");
    List<Variable> columns = new ArrayList<>();
    List<Constraint> rows = new ArrayList<>();
    for (int t = 0; t < stages; t++) {
      StageBuilder stage = model.addStage("t" + t);
      for (int j = 0; j < WIDTH; j++) {
        columns.add(stage.addVariable("x" + j, 0));
      }
      for (int i = 0; i < ROWS; i++) {
        rows.add(stage.addConstraint("r" + i, Expression.builder().build().atLeast(0)));
      }
    }
    double[] rowFactors =
        random
            .ints(rows.size(), -rowDecades, rowDecades + 1)
            .mapToDouble(e -> Math.pow(10, e))
            .toArray();
    new Writer(model, columns, rows, costFactor, rowFactors).add(root, 0, "n");
    return model.build();
  }

  private record Writer(
      ProgramBuilder model,
      List<Variable> columns,
      List<Constraint> rows,
      double costFactor,
      double[] rowFactors) {
    NodeBuilder add(Data data, int stage, String name) {
      Outcome.Builder changes = Outcome.builder();
      for (int j = 0; j < WIDTH; j++) {
        Variable column = columns.get(WIDTH * stage + j);
        changes.set(Parameter.cost(column), costFactor * data.cost[j]);
        changes.set(Parameter.upperBound(column), data.upper[j]);
      }
      for (int i = 0; i < ROWS; i++) {
        Constraint row = rows.get(ROWS * stage + i);
        double factor = rowFactors[ROWS * stage + i];
        changes.set(Parameter.rhs(row), factor * data.rhs[i]);
        for (int j = 0; j < data.matrix[i].length; j++) {
          changes.set(Parameter.coefficient(row, columns.get(j)), factor * data.matrix[i][j]);
        }
      }
      NodeBuilder node = model.stage(stage).addNode(name, changes.build());
      for (int k = 0; k < data.children.size(); k++) {
        Data child = data.children.get(k);
        node.addTransition(add(child, stage + 1, name + k), child.weight);
      }
      return node;
    }
  }

  /** Returns the LP for nested mean-CVaR, in which a tail of zero is the worst case. */
  LinearProgram reference(double weight, double tail, double objectiveFactor) {
    LinearProgram.Builder lp = LinearProgram.builder();
    int value = write(lp, root, List.of(), weight, tail);
    lp.addEntry(lp.addColumn(objectiveFactor, -INFINITY, INFINITY), 1)
        .addEntry(value, -1)
        .endRow(0, 0);
    return lp.build();
  }

  /** Returns the column of {@code v = c'x + (1 - w) E[v'] + w (eta + E[(v' - eta)+] / tail)}. */
  private static int write(
      LinearProgram.Builder lp, Data data, List<Integer> above, double weight, double tail) {
    List<Integer> path = new ArrayList<>(above);
    for (int j = 0; j < WIDTH; j++) {
      path.add(lp.addColumn(0, 0, data.upper[j]));
    }
    for (int i = 0; i < ROWS; i++) {
      for (int j = 0; j < path.size(); j++) {
        lp.addEntry(path.get(j), data.matrix[i][j]);
      }
      lp.endRow(data.rhs[i], INFINITY);
    }
    int count = data.children.size();
    int eta = lp.addColumn(0, -INFINITY, INFINITY);
    int[] values = new int[count];
    int[] excesses = new int[count];
    for (int k = 0; k < count; k++) {
      values[k] = write(lp, data.children.get(k), path, weight, tail);
      excesses[k] = lp.addColumn(0, 0, tail == 0 ? 0 : INFINITY);
      lp.addEntry(excesses[k], 1).addEntry(values[k], -1).addEntry(eta, 1).endRow(0, INFINITY);
    }
    int value = lp.addColumn(0, -INFINITY, INFINITY);
    lp.addEntry(value, -1).addEntry(eta, count == 0 ? 0 : weight);
    for (int j = 0; j < WIDTH; j++) {
      lp.addEntry(path.get(above.size() + j), data.cost[j]);
    }
    for (int k = 0; k < count; k++) {
      double probability = data.children.get(k).weight;
      lp.addEntry(values[k], (1 - weight) * probability);
      lp.addEntry(excesses[k], tail == 0 ? 0 : weight * probability / tail);
    }
    lp.endRow(0, 0);
    return value;
  }
}
