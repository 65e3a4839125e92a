package org.coppice.benders.integer.space;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.layout.Group;
import org.jspecify.annotations.Nullable;

/**
 * A box of the states that enter one stage, with the cuts that hold only there. Splitting a cell
 * gives it two parts, in which its own cuts still hold.
 */
public final class Cell {
  /** How far outside a cell an LP's state may lie. */
  private static final double TOLERANCE = 1e-9;

  /** The position among the cells of the stage. The cell of all states has 0. */
  public final int id;

  public final Box box;
  public final @Nullable Cell parent;

  private final Int2ObjectMap<List<Cut>> cuts = new Int2ObjectOpenHashMap<>(0);
  private List<Cell> parts = List.of();
  private int component;

  Cell(int id, Box box, @Nullable Cell parent) {
    this.id = id;
    this.box = box;
    this.parent = parent;
  }

  /** Returns the two parts, or none. */
  public List<Cell> parts() {
    return parts;
  }

  /** Returns the component in which the parts differ. */
  public int component() {
    return component;
  }

  /** Returns the cuts of both kinds that a group has on this very cell. */
  public List<Cut> cuts(Group group) {
    return cuts.getOrDefault(group.id(), List.of());
  }

  /** Returns whether a state of the parent lies in this part of it. */
  public boolean takes(double[] state) {
    int k = parent == null ? -1 : parent.component;
    return k < 0
        || Math.max(box.lower()[k] - state[k], state[k] - box.upper()[k])
            <= TOLERANCE * (1 + Math.abs(state[k]));
  }

  /** Returns an unsplit cell within this one that holds a state. */
  public Cell leafAt(double[] state) {
    Cell cell = this;
    while (!cell.parts.isEmpty()) {
      cell = cell.parts.get(cell.parts.get(0).takes(state) ? 0 : 1);
    }
    return cell;
  }

  public boolean liesIn(Cell other) {
    Cell cell = this;
    while (cell.id > other.id && cell.parent != null) {
      cell = cell.parent;
    }
    return cell.id == other.id;
  }

  void add(int group, Cut cut) {
    cuts.computeIfAbsent(group, unused -> new ArrayList<>()).add(cut);
  }

  void split(int along, double below, double above, int firstId) {
    Box low = new Box(box.lower(), box.upper().clone());
    Box high = new Box(box.lower().clone(), box.upper());
    low.upper()[along] = below;
    high.lower()[along] = above;
    component = along;
    parts = List.of(new Cell(firstId, low, this), new Cell(firstId + 1, high, this));
  }
}
