package org.coppice.benders.node;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Hosts;
import org.coppice.benders.layout.Layout;
import org.coppice.model.Node;
import org.coppice.model.Transition;
import org.coppice.parallel.Worker;
import org.jspecify.annotations.Nullable;

/** Keeps a solver for each branch that it has been asked about. */
final class NodeWorker implements Worker<NewCuts, Task, Task.Done> {
  /** The limit of the Java heap stands for the size of the machine. */
  private static final double MEMORY = Math.max(4e9, (double) Runtime.getRuntime().maxMemory());

  /** The native memory that the branches which keep their back end may take together. */
  private static final double RESIDENT_BYTES = MEMORY / 16;

  private static final double BYTES_PER_SOLVER = 300e3;
  private static final double BYTES_PER_ROW_OR_COLUMN = 700;

  /** The same for sweeps. */
  private static final double SWEEP_BYTES = MEMORY / 4;

  private static final double BYTES_PER_SWEEP = 2e3;
  private static final double SWEEP_BYTES_PER_ROW_OR_COLUMN = 150;

  /** A row of a basis takes no more numbers than about this, since large ones are factored. */
  private static final int NUMBERS_PER_BASIS_ROW = 50;

  /** The same for the bases that outcomes of the last stage keep for themselves. */
  private static final double BASIS_BYTES = MEMORY / 10;

  /** The size of a branch's LP. */
  private record Size(double rows, double columns) {}

  private final NodeContext context;
  private final Hosts hosts;
  private final DeferredCuts cuts;
  private final boolean bunching;
  private final double basisBytesPerOutcome;
  private final @Nullable Sweeps sweeps;
  private final Map<Long, BranchSolver> solvers = new ConcurrentHashMap<>();
  private final BitSet resident = new BitSet();
  private final BitSet swept = new BitSet();

  NodeWorker(NodeContext context, Layout layout, boolean bunching, boolean sweeping) {
    this.context = context;
    this.bunching = bunching;
    cuts = new DeferredCuts(context.cuts());
    hosts = layout.hosts();
    sweeps = sweeping ? new Sweeps(context, layout.groups().size()) : null;
    double lastOutcomes = 1;
    double solverBytes = 0;
    double sweepBytes = 0;
    for (int id = hosts.size() - 1; id >= 0; id--) {
      Branch branch = hosts.of(id).all();
      if (branch.id() != id) {
        continue;
      }
      Size size = sizeOf(branch.nodes()[0], branch.whole());
      double rows = size.rows + 2 * branch.future().groups().length;
      if (sweeping && sweepBytes <= SWEEP_BYTES) {
        swept.set(branch.id());
        sweepBytes +=
            BYTES_PER_SWEEP
                + SWEEP_BYTES_PER_ROW_OR_COLUMN * (rows + size.columns)
                + Double.BYTES * rows * Math.min(rows, NUMBERS_PER_BASIS_ROW);
      }
      lastOutcomes += branch.future().isEnd() ? branch.size() : 0;
      solverBytes += BYTES_PER_SOLVER + BYTES_PER_ROW_OR_COLUMN * (size.rows + size.columns);
      resident.set(branch.id(), solverBytes <= RESIDENT_BYTES);
    }
    basisBytesPerOutcome = bunching ? BASIS_BYTES / lastOutcomes : 0;
  }

  private Size sizeOf(Node top, boolean whole) {
    double rows = 0;
    double columns = 0;
    Deque<Node> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty()) {
      Node node = open.pop();
      rows += context.scaled().template(node.stage()).rows();
      columns += context.scaled().template(node.stage()).columns();
      for (Transition arc : whole ? node.transitions() : List.<Transition>of()) {
        open.addAll(Collections.nCopies((int) arc.target().outcomeCount(), arc.target()));
      }
    }
    return new Size(rows, columns);
  }

  @Override
  public void update(NewCuts update) {
    cuts.add(update);
    if (sweeps != null) {
      sweeps.update(update);
    }
  }

  @Override
  public Task.Done run(Task task) {
    List<Reply> replies = new ArrayList<>(task.requests().size());
    for (Request request : task.requests()) {
      replies.add(answer(request));
    }
    return new Task.Done(replies);
  }

  private Reply answer(Request request) {
    long key = (long) request.lane() * hosts.size() + request.host();
    BranchSolver solver = solvers.get(key);
    if (solver == null) {
      Hosts.Host host = hosts.of(request.host());
      Branch branch = host.all();
      solver =
          new BranchSolver(
              branch,
              hosts,
              context,
              cuts,
              sweeps != null && swept.get(branch.id())
                  ? sweeps.open(
                      host, request.lane() == 0 ? (long) (basisBytesPerOutcome * branch.size()) : 0)
                  : null,
              bunching,
              request.lane() == 0 && resident.get(branch.id()));
      solvers.put(key, solver);
    }
    return solver.evaluate(request);
  }

  @Override
  public void close() {
    context.solvers().close();
    if (sweeps != null) {
      sweeps.close();
    }
  }
}
