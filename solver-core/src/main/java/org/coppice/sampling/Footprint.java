package org.coppice.sampling;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.UnsupportedProgramException;
import org.coppice.solver.UnsupportedProgramException.Reason;

/** An estimate of a sample's memory, so that one too large is refused before the heap runs out. */
final class Footprint {
  private static final int NODE_BYTES = 600;
  private static final int DRAW_BYTES = 100;
  private static final int VALUE_BYTES = 12;

  private final int count;
  private double bytes;

  private Footprint(int count) {
    this.count = count;
  }

  /** Starts with what it takes to draw {@code count} outcomes of the widest stage at once. */
  static Footprint ofBatch(StochasticProgram program, int count) {
    checkArgument(count >= 1, "the sample size must be at least 1");
    int widest = 0;
    for (Stage stage : program.stages()) {
      widest = Math.max(widest, stage.randomParameters().size());
    }
    Footprint footprint = new Footprint(count);
    footprint.add((double) count * (DRAW_BYTES + VALUE_BYTES * widest));
    return footprint;
  }

  void addNode(Outcome data) {
    add(NODE_BYTES + VALUE_BYTES * data.size());
  }

  void addDraw(Outcome data) {
    add(DRAW_BYTES + VALUE_BYTES * data.size());
  }

  private void add(double more) {
    bytes += more;
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > 0.6 * (double) heap) {
      throw new UnsupportedProgramException(
          Reason.TREE_TOO_LARGE,
          "a sample of "
              + count
              + " does not fit in a heap of "
              + (heap >> 20)
              + " MB; draw a smaller one, or give Java more memory with -Xmx");
    }
  }
}
