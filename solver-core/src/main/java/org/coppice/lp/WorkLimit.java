package org.coppice.lp;

/**
 * The most iterations that one run of HiGHS may take. Iterations are counted, not timed, so that a
 * solve can be repeated. The size of an LP is its rows plus its columns.
 */
@FunctionalInterface
interface WorkLimit {
  /** The simplex method seldom needs more iterations than the size, so only a stall gets here. */
  WorkLimit BY_SIZE =
      (run, size) ->
          switch (run) {
            case REFINEMENT -> 1_000 + 2 * size;
            case WARM_SIMPLEX -> 1_000 + 10 * size;
            case COLD_SIMPLEX -> 10_000 + 50 * size;
            // Beside huge bounds this method can go on for ever.
            case INTERIOR_POINT -> 300 + (long) Math.sqrt((double) size);
          };

  /** The kinds of run. */
  enum Run {
    /** The simplex method from an optimal basis, with finer tolerances. */
    REFINEMENT,
    WARM_SIMPLEX,
    /** Also the simplex iterations that follow presolve or crossover. */
    COLD_SIMPLEX,
    INTERIOR_POINT
  }

  long iterations(Run run, long size);
}
