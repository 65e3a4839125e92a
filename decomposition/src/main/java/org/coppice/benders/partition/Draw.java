package org.coppice.benders.partition;

import java.io.Serializable;

/**
 * A state in which a stage is entered, and each factor's outcome there.
 *
 * @param hints cuts that are likely to matter
 */
record Draw(double[] state, int[] drawn, int[] hints) implements Serializable {
  Draw(double[] state, int[] drawn) {
    this(state, drawn, new int[0]);
  }

  Draw withHints(int[] cuts) {
    return new Draw(state, drawn, cuts);
  }
}
