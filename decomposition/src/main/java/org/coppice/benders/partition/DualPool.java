package org.coppice.benders.partition;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.coppice.benders.tuning.PartitionTuning;
import org.coppice.simplex.Screen;
import org.coppice.support.WorkMeter;

/**
 * The latest dual solutions of one stage. With them, most cells need no LP. Several threads may
 * read it while none changes it.
 */
final class DualPool implements AutoCloseable {

  private final List<Dual> duals = new ArrayList<>();

  /** Each dual as a function of the state and the shifts together. */
  private final Screen screen;

  /** The duals that were used since the hand last passed them. It replaces the first other one. */
  private final BitSet used = new BitSet();

  private int hand;

  DualPool(double[] usualState, int randomRows) {
    screen = new Screen(Arrays.copyOf(usualState, usualState.length + randomRows));
  }

  boolean isEmpty() {
    return duals.isEmpty();
  }

  void add(Dual dual) {
    double[] slope = Doubles.concat(dual.slope(), dual.prices());
    if (duals.size() < PartitionTuning.DUALS) {
      used.set(duals.size());
      duals.add(dual);
      screen.set(duals.size() - 1, dual.tag(), dual.intercept(), slope);
    } else {
      int position = nextUnused();
      duals.set(position, dual);
      screen.set(position, dual.tag(), dual.intercept(), slope);
    }
  }

  void markUsed(BitSet positions) {
    used.or(positions);
  }

  private int nextUnused() {
    while (used.get(hand)) {
      used.clear(hand);
      hand = (hand + 1) % PartitionTuning.DUALS;
    }
    int position = hand;
    hand = (hand + 1) % PartitionTuning.DUALS;
    return position;
  }

  /** Gives each cell a dual that is high there at a state. The pool must not be empty. */
  Assignment assign(RandomRows rows, Partition partition, double[] state) {
    int[] chosen = screen.assign(Doubles.concat(state, partition.usualShifts), partition.regions);
    WorkMeter.add((long) screen.size() * (state.length + chosen.length) / 4);
    return new Assignment(rows, partition, state, duals, screen, chosen);
  }

  @Override
  public void close() {
    screen.close();
  }
}
