package org.coppice.benders.inner;

import java.util.stream.IntStream;

/** A state at which to solve a fork's children, or only some of them, in order. */
record Site(Fork fork, double[] state, int[] children) {
  Site(Fork fork, double[] state) {
    this(fork, state, IntStream.range(0, fork.size()).toArray());
  }

  long key() {
    return Vertices.key(fork, state);
  }
}
