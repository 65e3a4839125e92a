package org.coppice.benders.partition;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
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
  private static final double LIKELY = 0.003;
  private static final double NO_SHIFT = 1e-12;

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

    private int surprises() {
      return parent == null ? 0 : parent.surprises() + (event > 0 ? 1 : 0);
    }
  }

  /** A change to the shift of one random row. */
  record Move(int row, double shift) {}

  /**
   * A factor that a state tells events of.
   *
   * @param moves how each event differs from the factor's mean
   */
  record Level(int position, Factor factor, List<Event> events, Move[][] moves) {}

  final Cell all = new Cell(null, 0, 1);
  final List<Cell> cells = new ArrayList<>();
  final List<Level> levels = new ArrayList<>();

  /** The rows' shifts at the mean outcome, and when each factor has its likeliest event. */
  final double[] meanShifts;

  final double[] usualShifts;

  /** How each single other event, and each likely cell of several, differs from the usual. */
  final List<Move[]> departures = new ArrayList<>();

  private final List<double[]> means = new ArrayList<>();

  /** Divides the outcomes for the states in which the parameters multiply these numbers. */
  Partition(RandomRows rows, double[] multiplied, int mostCells) {
    meanShifts = rows.shifts(0, rows.mean, multiplied);
    usualShifts = meanShifts.clone();
    for (int f = 0; f < rows.factors.size(); f++) {
      addLevel(rows, f, multiplied);
    }
    levels.sort(Comparator.comparingDouble(level -> level.events.get(0).probability()));
    divide(mostCells);
    list(all);
    cells.forEach(cell -> means.add(conditionalMean(cell, rows.mean)));
    for (Cell cell : cells) {
      if (cell.probability >= LIKELY && cell.surprises() > 1) {
        addDeparture(moves(usualShifts, rows.shifts(0, mean(cell), multiplied)));
      }
    }
  }

  private void addDeparture(Move[] moves) {
    if (moves.length > 0) {
      departures.add(moves);
    }
  }

  private void addLevel(RandomRows rows, int position, double[] multiplied) {
    Factor factor = rows.factors.get(position);
    List<Event> events = factor.events(rows, multiplied);
    int first = factor.first();
    double[] mean =
        rows.shifts(first, Arrays.copyOfRange(rows.mean, first, first + factor.size()), multiplied);
    List<double[]> shifts =
        events.stream().map(e -> rows.shifts(first, e.mean(), multiplied)).toList();
    Move[][] moves = shifts.stream().map(to -> moves(mean, to)).toArray(Move[][]::new);
    shifts.forEach(to -> addDeparture(moves(shifts.get(0), to)));
    if (events.size() > 1) {
      levels.add(new Level(position, factor, events, moves));
      Arrays.stream(moves[0]).forEach(move -> usualShifts[move.row] += move.shift);
    }
  }

  private static Move[] moves(double[] from, double[] to) {
    return IntStream.range(0, from.length)
        .filter(row -> Math.abs(from[row] - to[row]) > NO_SHIFT)
        .mapToObj(row -> new Move(row, to[row] - from[row]))
        .toArray(Move[]::new);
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
    return means.get(cell.number);
  }

  private double[] conditionalMean(Cell cell, double[] overall) {
    double[] mean = overall.clone();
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
