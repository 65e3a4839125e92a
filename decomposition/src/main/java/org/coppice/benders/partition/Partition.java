package org.coppice.benders.partition;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.coppice.benders.partition.Factor.Event;
import org.jspecify.annotations.Nullable;

/**
 * A stage's outcomes, divided for one state by a decision tree. Each level asks for one factor's
 * event. The cell in which most is still uncertain is divided next, so where events are rare the
 * cells are: none of them, each single one, each pair, and so on as far as their number allows.
 */
final class Partition {
  /** The outcomes in which the first {@code depth} factors have certain events. */
  static final class Cell {
    final double probability;
    final int depth;

    /** The position of the last factor's event. */
    final int event;

    final List<Cell> parts = new ArrayList<>(0);
    private final @Nullable Cell parent;

    /** The position in {@link #cells}, if it has no parts. */
    int number;

    private Cell(@Nullable Cell parent, int event, double probability) {
      this.parent = parent;
      this.event = event;
      this.probability = probability;
      depth = parent == null ? 0 : parent.depth + 1;
    }
  }

  /** A factor that a state tells events of. */
  record Level(int position, Factor factor, List<Event> events) {}

  final Cell all = new Cell(null, 0, 1);
  final List<Cell> cells = new ArrayList<>();
  final List<Level> levels;
  private final RandomRows rows;

  Partition(RandomRows rows, double[] state, int mostCells) {
    this.rows = rows;
    levels =
        IntStream.range(0, rows.factors.size())
            .mapToObj(
                f -> new Level(f, rows.factors.get(f), rows.factors.get(f).events(rows, state)))
            .filter(level -> level.events.size() > 1)
            .sorted(Comparator.comparingDouble(level -> level.events.get(0).probability()))
            .toList();
    divide(mostCells);
    list(all);
  }

  private void divide(int mostCells) {
    double[] surprise = new double[levels.size() + 1];
    for (int depth = levels.size() - 1; depth >= 0; depth--) {
      double usual = levels.get(depth).events.get(0).probability();
      surprise[depth] = 1 - usual * (1 - surprise[depth + 1]);
    }
    PriorityQueue<Cell> open =
        new PriorityQueue<>(
            (a, b) ->
                Double.compare(
                    b.probability * surprise[b.depth], a.probability * surprise[a.depth]));
    open.add(all);
    for (int count = 1; count < mostCells && !open.isEmpty(); ) {
      Cell cell = open.remove();
      if (cell.depth < levels.size()) {
        for (Event event : levels.get(cell.depth).events) {
          cell.parts.add(new Cell(cell, cell.parts.size(), cell.probability * event.probability()));
        }
        open.addAll(cell.parts);
        count += cell.parts.size() - 1;
      }
    }
  }

  private void list(Cell cell) {
    if (cell.parts.isEmpty()) {
      cell.number = cells.size();
      cells.add(cell);
    }
    cell.parts.forEach(this::list);
  }

  /** Returns a cell's conditional mean. */
  double[] mean(Cell cell) {
    double[] mean = rows.mean.clone();
    for (Cell at = cell; at.parent != null; at = at.parent) {
      Level level = levels.get(at.depth - 1);
      double[] own = level.events.get(at.event).mean();
      System.arraycopy(own, 0, mean, level.factor.first(), own.length);
    }
    return mean;
  }

  /** Returns the cell in which each factor takes the outcome at a position. */
  Cell cellOf(int[] drawn) {
    Cell cell = all;
    while (!cell.parts.isEmpty()) {
      Level level = levels.get(cell.depth);
      int event = 0;
      while (!Ints.contains(level.events.get(event).members(), drawn[level.position])) {
        event++;
      }
      cell = cell.parts.get(event);
    }
    return cell;
  }
}
