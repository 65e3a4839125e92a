package org.coppice.cli.workshop;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.Grid;

/** The grid that {@code --axis} describes, and the one to use without it. */
final class Axes {
  private Axes() {}

  static Optional<Grid> parse(List<String> axes) {
    Grid grid = null;
    for (String axis : axes) {
      int equals = axis.lastIndexOf('=');
      checkArgument(equals > 0, "%s", malformed(axis));
      String stock = axis.substring(0, equals);
      double[] values = values(axis, axis.substring(equals + 1));
      grid = grid == null ? Grid.of(stock, values) : grid.and(stock, values);
    }
    return Optional.ofNullable(grid);
  }

  /** Spans the first two parts, from one period's demand owed to three and a half in stock. */
  static Grid suggest(Workshop workshop) {
    List<Part> parts = workshop.parts();
    Grid grid = Grid.of(parts.get(0).name(), span(workshop, parts.get(0)));
    return parts.size() == 1 ? grid : grid.and(parts.get(1).name(), span(workshop, parts.get(1)));
  }

  private static double[] span(Workshop workshop, Part part) {
    double largest =
        IntStream.range(0, workshop.periods())
            .mapToDouble(k -> part.demand(k) * workshop.step(k))
            .max()
            .orElseThrow();
    double spacing = largest > 0 ? Double.parseDouble(Quantities.text(largest / 2)) : 1;
    return spacing > 0 ? Grid.range(-2 * spacing, 7 * spacing, spacing) : new double[] {0};
  }

  private static double[] values(String axis, String text) {
    if (!text.contains(":")) {
      return numbers(axis, text, ',');
    }
    double[] range = numbers(axis, text, ':');
    checkArgument(range.length == 3 && range[0] <= range[1] && range[2] > 0, "%s", malformed(axis));
    return Grid.range(range[0], range[1], range[2]);
  }

  private static double[] numbers(String axis, String text, char separator) {
    double[] numbers =
        Splitter.on(separator)
            .trimResults()
            .splitToStream(text)
            .map(Doubles::tryParse)
            .mapToDouble(number -> number == null ? Double.NaN : number)
            .toArray();
    checkArgument(Arrays.stream(numbers).allMatch(Double::isFinite), "%s", malformed(axis));
    return numbers;
  }

  private static String malformed(String axis) {
    return "--axis "
        + axis
        + ": write a rising range, as in P1=-200:700:100, or a list, as in P1=0,5,20";
  }
}
