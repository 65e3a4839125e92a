package org.coppice.benders.integer.space;

import static com.google.common.base.Preconditions.checkArgument;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.objects.Object2DoubleMap;
import it.unimi.dsi.fastutil.objects.Object2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.Evaluation;
import org.coppice.internal.ScaledProgram;

/**
 * A lower bound on each group's value that need not be convex: the largest of its ordinary cuts,
 * the cuts of the cells around a state, and its point cut there. Several threads may read it while
 * none adds.
 */
public final class FutureValues {
  /** The cuts that hold for every state that can occur. */
  public final CutStore cuts;

  private final Layout layout;
  private final List<boolean[]> integer = new ArrayList<>();
  private final List<List<Cell>> cells = new ArrayList<>();
  private final List<Object2DoubleMap<DoubleArrayList>> points = new ArrayList<>();
  private final List<Finding> log = new ArrayList<>();

  public FutureValues(ScaledProgram scaled, Layout layout) {
    this.layout = layout;
    cuts = new CutStore(layout);
    for (int stage = 0; stage < scaled.program().stages().size(); stage++) {
      boolean[] whole = WholeStates.of(scaled, stage);
      integer.add(whole);
      cells.add(new ArrayList<>(List.of(new Cell(0, Box.everywhere(whole.length), null))));
    }
    for (int group = 0; group < layout.groups().size(); group++) {
      points.add(new Object2DoubleOpenHashMap<>(0));
    }
  }

  /** Returns which components of the state that enters a stage are integer. */
  public boolean[] integer(int stage) {
    return integer.get(stage);
  }

  public Cell cell(int stage, int id) {
    return cells.get(stage).get(id);
  }

  /** Adds a cut that holds at every state. */
  public void add(CutStore.Entry entry) {
    add(new Finding.CellCut(entry.group(), 0, entry.cut()));
  }

  public void add(Finding finding) {
    if (finding instanceof Finding.CellCut cut && cut.cell() == 0) {
      cuts.add(new CutStore.Entry(cut.group(), cut.cut()));
    } else if (finding instanceof Finding.CellCut cut) {
      cell(layout.groups().get(cut.group()).stage(), cut.cell()).add(cut.group(), cut.cut());
    } else if (finding instanceof Finding.PointCut point) {
      DoubleArrayList key = key(layout.groups().get(point.group()), point.state());
      points.get(point.group()).mergeDouble(key, point.value(), Math::max);
    } else if (finding instanceof Finding.Split split) {
      Cell cell = cell(split.stage(), split.cell());
      checkArgument(cell.parts().isEmpty(), "a cell is split twice");
      List<Cell> all = cells.get(split.stage());
      cell.split(split.component(), split.below(), split.above(), all.size());
      all.addAll(cell.parts());
    }
    log.add(finding);
  }

  /** Returns the number of findings. */
  public int version() {
    return log.size();
  }

  /** Returns the findings from a version on. */
  public List<Finding> since(int version) {
    return List.copyOf(log.subList(version, log.size()));
  }

  /** Returns a group's point cut at a state; minus infinity if it has none. */
  public double pointValue(Group group, double[] state) {
    Object2DoubleMap<DoubleArrayList> known = points.get(group.id());
    return known.isEmpty()
        ? Double.NEGATIVE_INFINITY
        : known.getOrDefault(key(group, state), Double.NEGATIVE_INFINITY);
  }

  /** Returns the most that any cut says of a group at a state of a cell. */
  public double value(Group group, Cell cell, double[] state, AffineTable.Scan scan) {
    return Math.max(affineValue(group, cell, state, scan), pointValue(group, state));
  }

  /** Returns a state of a cell, with what the cuts say of each group of a future there. */
  public Evaluation.Exit exit(Future future, Cell cell, double[] state) {
    AffineTable.Scan scan = new AffineTable.Scan();
    double[] values =
        Arrays.stream(future.groups())
            .mapToDouble(group -> value(group, cell, state, scan))
            .toArray();
    return Evaluation.Exit.at(state, cell.id, values);
  }

  /** Returns the largest optimality cut at a state of a cell, point cuts apart. */
  public double affineValue(Group group, Cell cell, double[] state, AffineTable.Scan scan) {
    return largest(group, cell, state, false, cuts.optimality(group).valueAt(state, scan));
  }

  /** Returns the largest feasibility cut at a state of a cell, point cuts apart. */
  public double violation(Group group, Cell cell, double[] state, AffineTable.Scan scan) {
    return largest(group, cell, state, true, cuts.feasibility(group).valueAt(state, scan));
  }

  private static double largest(
      Group group, Cell cell, double[] state, boolean feasibility, double ordinary) {
    double value = ordinary;
    for (Cell around = cell; around != null; around = around.parent) {
      for (Cut cut : around.cuts(group)) {
        value = cut.feasibility() == feasibility ? Math.max(value, cut.valueAt(state)) : value;
      }
    }
    return value;
  }

  /** Point cuts exist only where the other components are constant, so those are left out. */
  private DoubleArrayList key(Group group, double[] state) {
    boolean[] whole = integer.get(group.stage());
    DoubleArrayList key = new DoubleArrayList(state.length);
    for (int k = 0; k < state.length; k++) {
      key.add(whole[k] ? state[k] + 0.0 : 0);
    }
    return key;
  }
}
