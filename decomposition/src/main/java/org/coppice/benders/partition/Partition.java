package org.coppice.benders.partition;

import com.google.common.primitives.Ints;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.coppice.benders.partition.Factor.Event;
import org.coppice.benders.tuning.PartitionTuning;
import org.coppice.simplex.Cells;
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

    /** The parameters whose conditional mean is not the usual one, and by how much. */
    int[] unusual = {};

    double[] changes = {};

    private Cell(@Nullable Cell parent, int event, double probability) {
      this.parent = parent;
      this.event = event;
      this.probability = probability;
      depth = parent == null ? 0 : parent.depth + 1;
    }
  }

  /** A factor that a state tells events of. */
  private record Level(int position, Factor factor, List<Event> events) {}

  /** The likeliest first. */
  final List<Cell> cells = new ArrayList<>();

  final double[] probabilities;

  /** The outcome in which each factor has the mean of its likeliest event, and its shifts. */
  final double[] usual;

  final double[] usualShifts;

  /** How the cells' shifts differ from those. */
  final Cells regions;

  private final Cell all = new Cell(null, 0, 1);
  private final List<Level> levels = new ArrayList<>();

  /** Divides the outcomes for the states in which the parameters multiply these numbers. */
  Partition(RandomRows rows, double[] multiplied, int mostCells) {
    usual = rows.mean.clone();
    for (int f = 0; f < rows.factors.size(); f++) {
      Factor factor = rows.factors.get(f);
      List<Event> events = factor.events(rows, multiplied);
      if (events.size() > 1) {
        levels.add(new Level(f, factor, events));
        System.arraycopy(events.get(0).mean(), 0, usual, factor.first(), factor.size());
      }
    }
    usualShifts = rows.shifts(0, usual, multiplied);
    levels.sort(Comparator.comparingDouble(level -> level.events.get(0).probability()));
    divide(mostCells);
    list(all);
    cells.sort(Comparator.comparingDouble(cell -> -cell.probability));
    probabilities = cells.stream().mapToDouble(cell -> cell.probability).toArray();
    List<Cells.Cell> offsets = new ArrayList<>();
    for (Cell cell : cells) {
      cell.number = offsets.size();
      offsets.add(describe(cell, rows, multiplied));
    }
    int likely =
        (int) Arrays.stream(probabilities).filter(p -> p >= PartitionTuning.LIKELY_CELL).count();
    regions = new Cells(rows.base.incoming, offsets, Math.max(1, likely));
  }

  private Cells.Cell describe(Cell cell, RandomRows rows, double[] multiplied) {
    double[] mean = outcomeOf(cell, rows.mean);
    IntArrayList unusual = new IntArrayList();
    DoubleArrayList changes = new DoubleArrayList();
    for (int p = 0; p < mean.length; p++) {
      if (mean[p] != usual[p]) {
        unusual.add(p);
        changes.add(mean[p] - usual[p]);
      }
    }
    cell.unusual = unusual.toIntArray();
    cell.changes = changes.toDoubleArray();
    double[] typical = outcomeOf(cell, usual);
    return new Cells.Cell(
        offset(rows.shifts(0, mean, multiplied)),
        offset(rows.shifts(0, typical, multiplied)),
        rows.tag(typical, multiplied));
  }

  private double[] offset(double[] shifts) {
    for (int row = 0; row < shifts.length; row++) {
      shifts[row] -= usualShifts[row];
    }
    return shifts;
  }

  /** Returns about how many numbers the partition takes. */
  int size() {
    return cells.stream().mapToInt(cell -> 40 + 2 * cell.unusual.length).sum();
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

      cells.add(cell);
    }
    cell.parts.forEach(this::list);
  }

  /** Returns a cell's events, with the factors that it leaves open as in another outcome. */
  private double[] outcomeOf(Cell cell, double[] otherwise) {
    double[] mean = otherwise.clone();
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
