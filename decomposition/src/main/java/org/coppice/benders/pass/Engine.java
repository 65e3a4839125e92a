package org.coppice.benders.pass;

import java.util.function.BooleanSupplier;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.internal.Deadline;
import org.coppice.model.StochasticProgram;

/** The cuts and workers of one program. They outlast a search, so the next one starts warm. */
public final class Engine implements AutoCloseable {
  final Workspace work;
  final Root root;
  private volatile BooleanSupplier stop = () -> false;

  public Engine(Settings settings, NodeJob job) {
    work = new Workspace(settings, job, () -> stop.getAsBoolean());
    root = new Root(work);
  }

  public CutStore cuts() {
    return work.cuts;
  }

  /**
   * Solves the program, whose first stage may differ from the job's.
   *
   * @param listener hears of each iteration
   */
  public Verdict solve(StochasticProgram program, Deadline deadline, IterationListener listener) {
    root.lp.setOutcome(program.root().outcome(0));
    Search search = new Search(this, program, deadline, listener);
    stop = search::mustStop;
    return search.run();
  }

  @Override
  public void close() {
    work.close();
  }
}
