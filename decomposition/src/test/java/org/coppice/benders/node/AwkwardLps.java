package org.coppice.benders.node;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;

/** Seeded LPs that are degenerate and badly scaled, and edits to them. */
final class AwkwardLps {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final SplittableRandom random;
  private final int columns;
  private final boolean large;
  private final double[] columnScale;
  private final double[] inside;
  private final int decades;
  private final DoubleArrayList rowScale = new DoubleArrayList();
  private final DoubleArrayList rowCentre = new DoubleArrayList();

  /** Large ones have about four entries a row, so that their bases are kept as factors. */
  AwkwardLps(long seed, boolean large) {
    random = new SplittableRandom(seed);
    columns =
        large ? random.nextInt(100, 300) : 1 + random.nextInt(random.nextInt(8) == 0 ? 60 : 14);
    this.large = large;
    decades = random.nextInt(4);
    columnScale = new double[columns];
    inside = new double[columns];
    for (int j = 0; j < columns; j++) {
      columnScale[j] = scale();
      inside[j] = random.nextInt(3);
    }
  }

  private double scale() {
    return Math.pow(10, decades * (2 * random.nextDouble() - 1));
  }

  /** Small whole numbers make ties, in the costs and in the bounds alike. */
  private double cost(int j) {
    return (random.nextInt(6) - 2) * columnScale[j];
  }

  private double[] boundsAround(double centre, double unit) {
    double lower = random.nextInt(large ? 80 : 8) == 0 ? -NONE : centre - random.nextInt(3);
    double upper = random.nextInt(large ? 50 : 5) == 0 ? NONE : centre + random.nextInt(3);
    return new double[] {lower * unit, upper * unit};
  }

  private double[] newRow() {
    double[] row = new double[columns];
    double unit = scale();
    double centre = 0;
    for (int j = 0; j < columns; j++) {
      int entry = random.nextInt(large ? columns / 4 : 3) == 0 ? random.nextInt(7) - 3 : 0;
      row[j] = entry * unit * columnScale[j];
      centre += entry * inside[j];
    }
    rowScale.add(unit);
    rowCentre.add(centre);
    return row;
  }

  private double[] rowBounds(int row) {
    int miss = random.nextInt(large ? 10 * columns : 40) == 0 ? 5 : 0;
    return boundsAround(rowCentre.getDouble(row) + miss, rowScale.getDouble(row));
  }

  LinearProgram first() {
    LinearProgram.Builder lp = LinearProgram.builder().addConstant(random.nextInt(3));
    for (int j = 0; j < columns; j++) {
      double[] bounds = boundsAround(inside[j], 1 / columnScale[j]);
      lp.addColumn(cost(j), bounds[0], bounds[1]);
    }
    for (int rows = random.nextInt(columns + 4); rowScale.size() < rows; ) {
      double[] row = newRow();
      for (int j = 0; j < columns; j++) {
        lp.addEntry(j, row[j]);
      }
      double[] bounds = rowBounds(rowScale.size() - 1);
      lp.endRow(bounds[0], bounds[1]);
    }
    return lp.build();
  }

  /** Returns the next edit, to be made to each solver alike. */
  Consumer<LpSolver> edit() {
    int j = random.nextInt(columns);
    int i = rowScale.isEmpty() ? -1 : random.nextInt(rowScale.size());
    int kind = i < 0 ? random.nextInt(3) : random.nextInt(7);
    if (kind == 0) {
      double[] costs = {cost(j)};
      return lp -> lp.setCosts(1, new int[] {j}, costs);
    } else if (kind == 1) {
      double[] to = boundsAround(inside[j], 1 / columnScale[j]);
      return lp -> lp.setColumnBounds(1, new int[] {j}, new double[] {to[0]}, new double[] {to[1]});
    } else if (kind == 2) {
      double[] row = newRow();
      double[] to = rowBounds(rowScale.size() - 1);
      int[] used = IntStream.range(0, columns).filter(k -> row[k] != 0).toArray();
      double[] values = Arrays.stream(used).mapToDouble(k -> row[k]).toArray();
      int[] start = {0, used.length};
      return lp -> lp.addRows(1, new double[] {to[0]}, new double[] {to[1]}, start, used, values);
    } else if (kind == 3) {
      rowScale.removeDouble(i);
      rowCentre.removeDouble(i);
      return lp -> lp.deleteRows(1, new int[] {i});
    } else if (kind == 4) {
      double value = (random.nextInt(5) - 2) * rowScale.getDouble(i) * columnScale[j];
      return lp -> lp.setCoefficient(i, j, value);
    }
    double[] to = rowBounds(i);
    return lp -> lp.setRowBounds(1, new int[] {i}, new double[] {to[0]}, new double[] {to[1]});
  }
}
