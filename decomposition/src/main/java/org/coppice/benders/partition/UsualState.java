package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.simplex.Screen;

/**
 * The values that a stage's switches mostly have on entry, such as all machines being up.
 *
 * <p>A cut that was made with a switch thrown says little where it is not. So each switch has a
 * shelf of such cuts, and the cuts made with none thrown are on shelf 0.
 *
 * @param origin the usual value of each switch, and zero for the state's other components
 */
record UsualState(int[] switches, double[] origin) implements Serializable {
  private static final double ROUNDING = 1e-6;

  /** Takes each switch's median over some states. */
  static UsualState among(List<double[]> states, int[] switches, int dimension) {
    double[] origin = new double[dimension];
    for (int k : switches) {
      double[] values = states.stream().mapToDouble(state -> state[k]).sorted().toArray();
      origin[k] = values.length == 0 ? 0 : values[values.length / 2];
    }
    return new UsualState(switches, origin);
  }

  /** Returns the shelves whose cuts may matter at a state. NaN stands for any value. */
  long shelvesFor(double[] state) {
    long shelves = 1;
    for (int s = 0; s < switches.length; s++) {
      if (!(Math.abs(state[switches[s]] - origin[switches[s]]) <= ROUNDING)) {
        shelves |= 2L << (s % (Screen.SHELVES - 1));
      }
    }
    return shelves;
  }

  /** Sorts particles, so that those which search the same shelves follow each other. */
  List<Particle> inShelfOrder(List<Particle> particles) {
    Particle[] sorted = particles.toArray(Particle[]::new);
    long[] shelves = particles.stream().mapToLong(particle -> shelvesFor(particle.state)).toArray();
    int[] order = IntStream.range(0, sorted.length).toArray();
    IntArrays.stableSort(order, (a, b) -> Long.compare(shelves[a], shelves[b]));
    Arrays.setAll(sorted, k -> particles.get(order[k]));
    return List.of(sorted);
  }

  /** Returns about how many switches are thrown. */
  int thrown(double[] state) {
    return Long.bitCount(shelvesFor(state)) - 1;
  }

  /** Returns the shelf for a cut that was made at a state. */
  int shelfOf(double[] state) {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros(shelvesFor(state));
  }
}
