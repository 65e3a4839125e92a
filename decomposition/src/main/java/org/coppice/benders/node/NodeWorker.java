package org.coppice.benders.node;

import com.google.common.base.Suppliers;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Hosts;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.strategy.Technique;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.Node;
import org.coppice.model.Transition;
import org.coppice.parallel.Worker;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * The worker of one process. It keeps the cuts, a solver for each host that it has been asked
 * about, and a part for each other oracle that has sent it a task.
 */
public final class NodeWorker implements Worker<Update, Task<?>, Task.Done<?>> {
  /** What one kind of oracle keeps on a worker. */
  public interface Part {
    default void close() {}
  }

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

  private final NodeJob job;
  private final NodeContext context;
  private final Map<Class<?>, Part> parts = new ConcurrentHashMap<>();
  private final Hosts hosts;
  private final DeferredCuts cuts;
  private final boolean bunching;
  private final double basisBytesPerOutcome;
  private final @Nullable Sweeps sweeps;
  private final Map<Long, BranchSolver> solvers = new ConcurrentHashMap<>();
  private final BitSet resident = new BitSet();
  private final BitSet swept = new BitSet();

  NodeWorker(NodeJob job, BooleanSupplier stop) {
    this.job = job;
    context = job.newContext(stop);
    bunching = job.uses(Technique.BUNCHING);
    Layout layout = job.layout();
    boolean sweeping = context.solvers().pivots() && context.warmStarts();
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
      Size size = sizeOf(branch);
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

  private Size sizeOf(Branch branch) {
    ScaledProgram scaled = context.of(branch).scaled();
    double rows = 0;
    double columns = 0;
    Deque<Node> open = new ArrayDeque<>(List.of(branch.nodes()[0]));
    while (!open.isEmpty()) {
      Node node = open.pop();
      rows += scaled.template(node.stage()).rows();
      columns += scaled.template(node.stage()).columns();
      for (Transition arc : branch.whole() ? node.transitions() : List.<Transition>of()) {
        open.addAll(Collections.nCopies((int) arc.target().outcomeCount(), arc.target()));
      }
    }
    return new Size(rows, columns);
  }

  public NodeJob job() {
    return job;
  }

  /** Returns the context, whose cuts only this worker's own solvers may read. */
  public NodeContext context() {
    return context;
  }

  /** Returns the part of a kind, which is made when it is first asked for. */
  public <P extends Part> P part(Class<P> kind, Function<NodeWorker, P> maker) {
    return kind.cast(parts.computeIfAbsent(kind, unused -> maker.apply(this)));
  }

  void discard(Class<? extends Part> kind) {
    Part part = parts.remove(kind);
    if (part != null) {
      part.close();
    }
  }

  @Override
  public void update(Update update) {
    update.applyTo(this);
  }

  void add(NewCuts update) {
    cuts.add(update);
    if (sweeps != null) {
      sweeps.update(update);
    }
  }

  @Override
  public Task.Done<?> run(Task<?> task) {
    long reading = WorkMeter.read();
    Task.Done<?> done = task.runOn(this);
    return new Task.Done<>(done.result(), done.effort(), WorkMeter.takeSince(reading));
  }

  Reply answer(Request request) {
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
              Suppliers.memoize(() -> openSweep(host, request.lane())),
              bunching,
              request.lane() == 0 && resident.get(branch.id()));
      solvers.put(key, solver);
    }
    return solver.evaluate(request);
  }

  private Optional<BranchSweep> openSweep(Hosts.Host host, int lane) {
    long spareBytes = lane == 0 ? (long) (basisBytesPerOutcome * host.all().size()) : 0;
    return sweeps != null && swept.get(host.all().id())
        ? sweeps.open(host, spareBytes)
        : Optional.empty();
  }

  @Override
  public void close() {
    parts.values().forEach(Part::close);
    context.solvers().close();
    if (sweeps != null) {
      sweeps.close();
    }
  }
}
