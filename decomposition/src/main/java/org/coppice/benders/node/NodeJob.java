package org.coppice.benders.node;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.presolve.Presolve;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.benders.strategy.Technique;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpBackend;
import org.coppice.model.StochasticProgram;
import org.coppice.parallel.Job;
import org.jspecify.annotations.Nullable;

/** All that a process needs in order to solve the nodes of one program. It is sent once. */
public final class NodeJob implements Job<Update, Task<?>, Task.Done<?>> {

  private final StochasticProgram program;
  private final Scaling scaling;
  private final ScaledProgram.Form form;
  private final Shape shape;
  private final Set<Technique> techniques;
  private final CutSelection selection;
  private final LpBackend backend;

  /** Worked out once in each process. */
  private transient @Nullable ScaledProgram scaled;

  private transient @Nullable Presolve presolve;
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

  /** Returns the job of two stages whose second is split into blocks, if it has any. */
  public NodeJob separated() {
    Shape split = shape.separated(presolve());
    return split.blocks().isEmpty()
        ? this
        : new NodeJob(program, scaling, form, split, techniques, selection, backend);
  }

  /** Returns the job that lists every node's outcomes, and solves each by itself. */
  public NodeJob listing() {
    Set<Technique> kept = EnumSet.allOf(Technique.class);
    kept.removeAll(Set.of(Technique.BUNCHING, Technique.SCENARIO_AGGREGATION));
    return new NodeJob(
        program, scaling, form, shape.listing(program), kept, CutSelection.automatic(), backend);
  }

  public synchronized ScaledProgram scaled() {
    if (scaled == null) {
      scaled = new ScaledProgram(program, scaling, form);
    }
    return scaled;
  }

  public synchronized Presolve presolve() {
    if (presolve == null) {
      presolve = new Presolve(scaled(), uses(Technique.PRESOLVE), shape.blocks());
    }
    return presolve;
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

  /** Returns whether the back end is HiGHS, whose searches can be observed and metered. */
  public boolean runsOnHighs() {
    return backend.equals(LpBackend.highs());
  }

  /** Returns a context with no cuts yet. The caller closes its solvers. */
  public NodeContext newContext(BooleanSupplier stop) {
    return new NodeContext(
        scaled(),
        presolve(),
        new CutStore(layout()),
        selection,
        uses(Technique.WARM_STARTS),
        new SolverPool(backend, uses(Technique.PIVOTING)),
        stop);
  }

  @Override
  public int affinity(Task<?> task, int position) {
    return task.affinity(position);
  }

  @Override
  public NodeWorker newWorker(BooleanSupplier stop) {
    return new NodeWorker(this, stop);
  }
}
