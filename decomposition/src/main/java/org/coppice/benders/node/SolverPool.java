package org.coppice.benders.node;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpSolver;

/** LP solvers for loan, because creating one costs as much as ten small solves. */
public final class SolverPool implements AutoCloseable {
  private final LpBackend backend;
  private final List<LpSolver> opened = new ArrayList<>();
  private final Deque<LpSolver> idle = new ArrayDeque<>();

  public SolverPool(LpBackend backend) {
    this.backend = backend;
  }

  public LpSolver borrow() {
    synchronized (this) {
      if (!idle.isEmpty()) {
        return idle.pop();
      }
    }
    LpSolver solver = backend.open();
    synchronized (this) {
      opened.add(solver);
    }
    return solver;
  }

  public synchronized void giveBack(LpSolver solver) {
    idle.push(solver);
  }

  /** Closes every solver, those on loan included. */
  @Override
  public synchronized void close() {
    opened.forEach(LpSolver::close);
    opened.clear();
    idle.clear();
  }
}
