package org.coppice.flowcontrol.policy;

import com.google.common.collect.ImmutableList;
import com.google.common.math.IntMath;
import java.io.Serializable;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.flowcontrol.MachineState;

/**
 * A run of neighbouring grid points in one machine state, which one session solves in turn.
 *
 * @param points the points' numbers
 * @param previous the number of the point before the first, which is the first for a state's start
 */
record Leg(MachineState state, ImmutableList<Integer> points, int previous)
    implements Serializable {
  /** Each leg starts without cuts, so shorter legs buy parallel work with more work. */
  private static final int MOST_POINTS = 50;

  /** Splits a grid into legs that do not depend on how many workers there are. */
  static List<Leg> of(Grid grid, List<MachineState> states) {
    int[] order = grid.snake();
    int count = IntMath.divide(order.length, MOST_POINTS, RoundingMode.CEILING);
    List<Leg> legs = new ArrayList<>();
    for (MachineState state : states) {
      for (int k = 0; k < count; k++) {
        int from = k * order.length / count;
        int to = (k + 1) * order.length / count;
        List<Integer> points = Arrays.stream(order, from, to).boxed().toList();
        legs.add(new Leg(state, ImmutableList.copyOf(points), order[Math.max(0, from - 1)]));
      }
    }
    return legs;
  }
}
