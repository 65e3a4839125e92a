package org.coppice.solver;

import org.coppice.model.StochasticProgram;

/** A method of solving stochastic programs. Solvers are immutable and may be used concurrently. */
public interface Solver {
  /**
   * Solves a program.
   *
   * @throws UnsupportedProgramException if the program is beyond this method or its size limits
   */
  Result solve(StochasticProgram program);
}
