package org.coppice.flowcontrol.policy;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Every combination of some values of some stocks. Points are numbered with the last axis running
 * fastest. Immutable.
 */
public final class Grid implements Serializable {
  private static final int MAX_POINTS = 100_000;

  private final List<String> stocks;
  private final List<double[]> axes;
  private final int size;

  private Grid(List<String> stocks, List<double[]> axes, int size) {
    this.stocks = List.copyOf(stocks);
    this.axes = List.copyOf(axes);
    this.size = size;
  }

  /** Returns a grid with one axis. */
  public static Grid of(String stock, double... values) {
    return new Grid(List.of(), List.of(), 1).and(stock, values);
  }

  /** Returns {@code from}, {@code from + spacing} and so on up to {@code to}, added in decimal. */
  public static double[] range(double from, double to, double spacing) {
    checkArgument(
        from <= to && spacing > 0 && Double.isFinite(to - from + spacing),
        "a range runs upwards, with a positive spacing");
    double count = Math.floor((to - from) / spacing + 1e-9) + 1;
    checkSize(count);
    double[] values = new double[(int) count];
    BigDecimal increment = BigDecimal.valueOf(spacing);
    Arrays.setAll(
        values,
        k -> BigDecimal.valueOf(from).add(increment.multiply(new BigDecimal(k))).doubleValue());
    return values;
  }

  /** Returns this grid with one more axis. Its values are sorted, and repeats dropped. */
  public Grid and(String stock, double... values) {
    checkArgument(!stocks.contains(stock), "the grid has two axes for %s", stock);
    checkArgument(
        values.length > 0 && Arrays.stream(values).allMatch(Double::isFinite),
        "the axis for %s needs finite values",
        stock);
    double[] axis = Arrays.stream(values).map(value -> value + 0.0).sorted().distinct().toArray();
    checkSize((double) size * axis.length);
    List<String> moreStocks = new ArrayList<>(stocks);
    List<double[]> moreAxes = new ArrayList<>(axes);
    moreStocks.add(stock);
    moreAxes.add(axis);
    return new Grid(moreStocks, moreAxes, size * axis.length);
  }

  /** Returns the name of each axis's stock. */
  public List<String> stocks() {
    return stocks;
  }

  /** Returns the values on an axis, in increasing order. */
  public double[] values(int axis) {
    return axes.get(axis).clone();
  }

  /** Returns the number of points. */
  public int size() {
    return size;
  }

  /** Returns the stocks at a point. */
  public Map<String, Double> point(int number) {
    ImmutableMap.Builder<String, Double> point = ImmutableMap.builder();
    int rest = Objects.checkIndex(number, size);
    int stride = size;
    for (int a = 0; a < axes.size(); a++) {
      stride /= axes.get(a).length;
      point.put(stocks.get(a), axes.get(a)[rest / stride]);
      rest %= stride;
    }
    return point.buildOrThrow();
  }

  /** Returns the number of the point nearest to some stocks; of two as near, the lower. */
  public int nearest(Map<String, Double> levels) {
    int number = 0;
    for (int a = 0; a < axes.size(); a++) {
      Double level = levels.get(stocks.get(a));
      if (level == null || level.isNaN()) {
        throw new IllegalArgumentException("there is no value for " + stocks.get(a));
      }
      double[] axis = axes.get(a);
      int found = Arrays.binarySearch(axis, level);
      int above = Math.min(found >= 0 ? found : -found - 1, axis.length - 1);
      boolean below = above > 0 && level - axis[above - 1] <= axis[above] - level;
      number = number * axis.length + (below ? above - 1 : above);
    }
    return number;
  }

  /** Returns the points' numbers in an order that only ever moves to a neighbour. */
  int[] snake() {
    int[] order = {0};
    for (double[] axis : axes) {
      int[] longer = new int[order.length * axis.length];
      for (int k = 0; k < longer.length; k++) {
        int line = k / axis.length;
        int along = k % axis.length;
        longer[k] = order[line] * axis.length + (line % 2 == 0 ? along : axis.length - 1 - along);
      }
      order = longer;
    }
    return order;
  }

  private static void checkSize(double points) {
    checkArgument(
        points <= MAX_POINTS, "a grid has %s points at most; space them more widely", MAX_POINTS);
  }
}
