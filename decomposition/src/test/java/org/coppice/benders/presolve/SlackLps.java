package org.coppice.benders.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;
import org.coppice.model.Expression;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Seeded LPs of short rows, much of which presolve removes, and edits that it does not expect. */
final class SlackLps {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private record Row(double[] entries, double[] limits) {}

  private final SplittableRandom random;
  private final double[] inside;
  private final double[] costs;
  private final double[][] bounds;
  private final List<Row> rows = new ArrayList<>();
  private final int ownRows;

  /** The last column is not the stage's own, like that of a future's value. */
  SlackLps(long seed) {
    random = new SplittableRandom(seed);
    int columns = random.nextInt(4, 14);
    inside = random.ints(columns, -2, 3).asDoubleStream().toArray();
    costs = random.ints(columns, -3, 4).asDoubleStream().toArray();
    bounds = Arrays.stream(inside).mapToObj(this::around).toArray(double[][]::new);
    ownRows = random.nextInt(1, columns + 3);
    while (rows.size() < ownRows) {
      double[] entries = entries(columns - 1, random.nextInt(1, 4));
      rows.add(new Row(entries, limits(entries, random.nextInt(12))));
    }
  }

  private double[] around(double centre) {
    return new double[] {
      random.nextInt(12) == 0 ? -NONE : centre - random.nextInt(4),
      random.nextInt(12) == 0 ? NONE : centre + random.nextInt(4)
    };
  }

  private double[] entries(int columns, int count) {
    double[] entries = new double[inside.length];
    for (int k = 0; k < count; k++) {
      entries[random.nextInt(columns)] = random.nextInt(1, 4) * (random.nextBoolean() ? 1 : -0.5);
    }
    return entries;
  }

  private double[] limits(double[] entries, int kind) {
    double centre =
        IntStream.range(0, inside.length).mapToDouble(j -> entries[j] * inside[j]).sum();
    return switch (kind) {
      case 0 -> new double[] {-NONE, NONE};
      case 1, 2, 3 -> new double[] {centre - random.nextInt(3), NONE};
      case 4, 5, 6 -> new double[] {-NONE, centre + random.nextInt(3)};
      default -> new double[] {centre, centre};
    };
  }

  /** Returns what presolve makes of the LP before any edit. */
  Reduction reduction() {
    ProgramBuilder model = StochasticProgram.minimize("slack");
    StageBuilder stage = model.addStage("only");
    Variable[] columns = new Variable[inside.length - 1];
    Arrays.setAll(columns, j -> stage.addVariable("x" + j, costs[j], bounds[j][0], bounds[j][1]));
    for (int i = 0; i < ownRows; i++) {
      Expression left = Expression.dot(Arrays.copyOf(rows.get(i).entries, columns.length), columns);
      double[] limits = rows.get(i).limits;
      stage.addConstraint(
          "r" + i,
          limits[0] == limits[1]
              ? left.equalTo(limits[0])
              : limits[0] > -NONE
                  ? left.atLeast(limits[0])
                  : left.atMost(Math.min(limits[1], Scaling.INFINITE)));
    }
    StochasticProgram program = model.build();
    return new Presolve(
            new ScaledProgram(program, Scaling.none(program), ScaledProgram.Form.ORIGINAL), true)
        .ofStage(0);
  }

  LinearProgram current() {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < costs.length; j++) {
      lp.addColumn(costs[j], bounds[j][0], bounds[j][1]);
    }
    for (Row row : rows) {
      Arrays.stream(used(row)).forEach(j -> lp.addEntry(j, row.entries[j]));
      lp.endRow(row.limits[0], row.limits[1]);
    }
    return lp.build();
  }

  private static int[] used(Row row) {
    return IntStream.range(0, row.entries.length).filter(j -> row.entries[j] != 0).toArray();
  }

  /** Makes an edit, and returns it. */
  Consumer<LpSolver> edit() {
    int j = random.nextInt(costs.length);
    int i = random.nextInt(rows.size());
    int kind = random.nextInt(16);
    if (kind < 4) {
      double[] cost = {costs[j] = random.nextInt(-3, 4)};
      return lp -> lp.setCosts(1, new int[] {j}, cost);
    } else if (kind < 6) {
      double[] to = bounds[j] = around(inside[j]);
      return lp -> lp.setColumnBounds(1, new int[] {j}, new double[] {to[0]}, new double[] {to[1]});
    } else if (kind == 6) {
      double value = rows.get(i).entries[j] = random.nextInt(-1, 2);
      return lp -> lp.setCoefficient(i, j, value);
    } else if (kind < 10 && i >= ownRows) {
      rows.remove(i);
      return lp -> lp.deleteRows(1, new int[] {i});
    } else if (kind < 11) {
      return addRow();
    }
    Row row = rows.get(i);
    double step = random.nextInt(-1, 2) / 4.0;
    double[] to =
        kind == 11
            ? limits(row.entries, random.nextInt(12))
            : new double[] {row.limits[0] + step, row.limits[1] + step};
    rows.set(i, new Row(row.entries, to));
    return lp -> lp.setRowBounds(1, new int[] {i}, new double[] {to[0]}, new double[] {to[1]});
  }

  private Consumer<LpSolver> addRow() {
    double[] entries = entries(inside.length, 4);
    double[] to = limits(entries, 1);
    rows.add(new Row(entries, to));
    int[] used = used(rows.get(rows.size() - 1));
    double[] values = Arrays.stream(used).mapToDouble(k -> entries[k]).toArray();
    int[] start = {0, used.length};
    return lp -> lp.addRows(1, new double[] {to[0]}, new double[] {to[1]}, start, used, values);
  }
}
