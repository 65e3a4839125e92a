package org.coppice.benders;

import java.util.ArrayList;
import java.util.List;
import org.coppice.model.StochasticProgram;

/** The lower bound after each pass, and the solves of them all. */
record FirstPasses(List<Double> bounds, long solves) {
  /** Interrupts the solve, so that it ends without a simulation. */
  static FirstPasses of(BendersSolver.Builder solver, StochasticProgram program, int count) {
    List<Double> bounds = new ArrayList<>();
    solver
        .statisticalGap(0)
        .listener(
            pass -> {
              bounds.add(pass.lowerBound());
              if (bounds.size() == count) {
                Thread.currentThread().interrupt();
              }
            });
    long solves = solver.build().solve(program).nodeSolves();
    Thread.interrupted();
    return new FirstPasses(bounds, solves);
  }

  double last() {
    return bounds.get(bounds.size() - 1);
  }
}
