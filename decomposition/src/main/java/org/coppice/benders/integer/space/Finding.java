package org.coppice.benders.integer.space;

import java.io.Serializable;
import org.coppice.benders.cuts.Cut;

/** One addition to what is known of the future's value. Replaying them rebuilds that knowledge. */
public sealed interface Finding extends Serializable {
  /** A cut that holds on one cell of its group's stage. On cell 0 it is an ordinary cut. */
  record CellCut(int group, int cell, Cut cut) implements Finding {}

  /** The least that a group is worth at one integer state; infinity if it cannot go on there. */
  record PointCut(int group, double[] state, double value) implements Finding {}

  /** Parts a cell into the states up to {@code below} and those from {@code above} on. */
  record Split(int stage, int cell, int component, double below, double above) implements Finding {}
}
