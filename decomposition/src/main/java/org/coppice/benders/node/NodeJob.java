package org.coppice.benders.node;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.benders.strategy.Technique;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpBackend;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.parallel.Job;
import org.coppice.parallel.Worker;
import org.jspecify.annotations.Nullable;

/** All that a process needs in order to solve the nodes of one program. It is sent once. */
public final class NodeJob implements Job<NewCuts, Request, Reply> {
  /** The native memory that the branches which keep their LP solver may take together. */
  private static final double RESIDENT_BYTES = 300e6;

  private static final double BYTES_PER_SOLVER = 300e3;
  private static final double BYTES_PER_ROW_OR_COLUMN = 700;

  private final StochasticProgram program;
  private final Scaling scaling;
  private final ScaledProgram.Form form;
  private final Shape shape;
  private final Set<Technique> techniques;
  private final CutSelection selection;
  private final LpBackend backend;

  /** Worked out once in each process. */
  private transient @Nullable ScaledProgram scaled;

  private transient @Nullable Layout layout;

  public NodeJob(
      StochasticProgram program,
      Scaling scaling,
      ScaledProgram.Form form,
      Shape shape,
      Set<Technique> techniques,
      CutSelection selection,
      LpBackend backend) {
    this.program = program;
    this.scaling = scaling;
    this.form = form;
    this.shape = shape;
    this.techniques = techniques;
    this.selection = selection;
    this.backend = backend;
  }

  /** Returns the job that asks another question of a program of the same shape. */
  public NodeJob withForm(StochasticProgram sameShape, ScaledProgram.Form other) {
    return new NodeJob(sameShape, scaling, other, shape, techniques, selection, backend);
  }

  public synchronized ScaledProgram scaled() {
    if (scaled == null) {
      scaled = new ScaledProgram(program, scaling, form);
    }
    return scaled;
  }

  public synchronized Layout layout() {
    if (layout == null) {
      layout = new Layout(program, shape, uses(Technique.CUT_SHARING));
    }
    return layout;
  }

  public boolean uses(Technique technique) {
    return techniques.contains(technique);
  }

  /** Returns a context with no cuts yet. The caller closes its solvers. */
  public NodeContext newContext(BooleanSupplier stop) {
    return new NodeContext(
        scaled(),
        new CutStore(layout()),
        selection,
        uses(Technique.WARM_STARTS),
        new SolverPool(backend),
        stop);
  }

  @Override
  public int affinity(Request request, int position) {
    return request.branch() + request.lane();
  }

  @Override
  public Worker<NewCuts, Request, Reply> newWorker(BooleanSupplier stop) {
    return new NodeWorker(newContext(stop));
  }

  /** Keeps a solver for each branch that it has been asked about. */
  private final class NodeWorker implements Worker<NewCuts, Request, Reply> {
    private final NodeContext context;
    private final List<Branch> branches = layout().branches();
    private final Map<Long, BranchSolver> solvers = new ConcurrentHashMap<>();
    private final BitSet resident = new BitSet();

    NodeWorker(NodeContext context) {
      this.context = context;
      double bytes = 0;
      for (Branch branch : Lists.reverse(branches)) {
        bytes +=
            BYTES_PER_SOLVER + BYTES_PER_ROW_OR_COLUMN * sizeOf(branch.nodes()[0], branch.whole());
        resident.set(branch.id(), bytes <= RESIDENT_BYTES);
      }
    }

    private double sizeOf(Node top, boolean whole) {
      double size = 0;
      Deque<Node> open = new ArrayDeque<>(List.of(top));
      while (!open.isEmpty()) {
        Node node = open.pop();
        size +=
            context.scaled().template(node.stage()).rows()
                + context.scaled().template(node.stage()).columns();
        for (Transition arc : whole ? node.transitions() : List.<Transition>of()) {
          open.addAll(Collections.nCopies((int) arc.target().outcomeCount(), arc.target()));
        }
      }
      return size;
    }

    @Override
    public void update(NewCuts update) {
      update.entries().forEach(context.cuts()::add);
      update.drops().forEach(context.cuts()::drop);
    }

    @Override
    public Reply run(Request request) {
      long key = (long) request.branch() * Request.MOST_LANES + request.lane();
      BranchSolver solver = solvers.get(key);
      if (solver == null) {
        solver =
            new BranchSolver(
                branches.get(request.branch()),
                context,
                uses(Technique.BUNCHING),
                request.lane() == 0 && resident.get(request.branch()));
        solvers.put(key, solver);
      }
      return solver.evaluate(request);
    }

    @Override
    public void close() {
      context.solvers().close();
    }
  }
}
