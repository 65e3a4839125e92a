package org.coppice.benders.method;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.function.BooleanSupplier;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.StageGroups;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.pass.CutMaker;
import org.coppice.benders.pass.Derivations;
import org.coppice.benders.pass.Dispatcher;
import org.coppice.benders.pass.GroupRisk;
import org.coppice.benders.pass.Master;
import org.coppice.benders.pass.PathPasses;
import org.coppice.benders.pass.PlanMemory;
import org.coppice.benders.pass.Precision;
import org.coppice.benders.pass.Subproblems;
import org.coppice.benders.pass.TreePasses;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.benders.strategy.Technique;
import org.coppice.internal.Deadline;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.StochasticProgram;

/** The cuts, plans and workers of one program. They outlast a solve, so the next starts warm. */
public final class Engine implements AutoCloseable {
  private static final int LEAST_PLANS = 100_000;

  private final Settings settings;
  private final NodeJob job;
  private final NodeContext context;
  private final Precision precision;
  private final CutPools pools;
  private final StageGroups stageGroups;
  private final Master master;
  private final Subproblems subproblems;
  private final TreePasses treePasses;
  private final Derivations derivations = new Derivations();
  private volatile BooleanSupplier stop = () -> false;

  public Engine(Settings settings, NodeJob job) {
    this.settings = settings;
    this.job = job;
    BooleanSupplier mustStop = () -> stop.getAsBoolean();
    ScaledProgram scaled = job.scaled();
    int stages = scaled.program().stages().size();
    context = job.newContext(mustStop);
    precision = new Precision(stages);
    pools = new CutPools(scaled, context.cuts(), settings.poolSelection());
    stageGroups = new StageGroups(job.layout().root());
    master = new Master(context, job.layout().root(), precision);
    Dispatcher dispatcher =
        new Dispatcher(
            settings.options().executor().start(job, mustStop),
            job.layout().hosts(),
            cuts(),
            precision,
            job.certifies());
    long seed = settings.options().seed();
    boolean merging = job.uses(Technique.STATE_MERGING);
    boolean skipping = job.uses(Technique.SKIPPING);
    subproblems =
        new Subproblems(
            dispatcher,
            new CutMaker(
                scaled,
                pools,
                settings.cutGeneration(),
                statedBound(),
                dispatcher,
                precision,
                derivations),
            new GroupRisk(scaled),
            merging,
            new XoRoShiRo128PlusPlus(HashCommon.murmurHash3(seed), HashCommon.murmurHash3(~seed)));
    treePasses =
        new TreePasses(
            subproblems,
            cuts(),
            precision,
            new PlanMemory(skipping && merging ? Math.max(settings.exactBudget(), LEAST_PLANS) : 0),
            settings.sequencing(),
            skipping,
            settings.exactBudget(),
            stages);
  }

  /**
   * Starts a solve of the job's program, whose first stage may have changed.
   *
   * @param listener hears of each iteration
   */
  public Run start(StochasticProgram program, Deadline deadline, IterationListener listener) {
    master.setOutcome(program.root().outcome(0));
    precision.reset();
    Clock clock = new Clock(deadline);
    stop = clock;
    Bounds bounds = new Bounds(costUnit(), settings.options().gap());
    Progress progress = new Progress(this, bounds, clock, listener);
    clock.whenAsked(progress::reportIfSilent);
    return new Run(this, program, clock, bounds, progress);
  }

  /** Returns scaled cost per unit of the objective. */
  public double costUnit() {
    return job.scaled().form() == ScaledProgram.Form.ORIGINAL ? job.scaled().scaling().cost() : 1;
  }

  /** Returns the user's bound on every future, scaled; minus infinity if there is none. */
  public double statedBound() {
    return Double.isNaN(settings.futureBound())
        ? Double.NEGATIVE_INFINITY
        : settings.futureBound() * costUnit();
  }

  public Settings settings() {
    return settings;
  }

  public NodeJob job() {
    return job;
  }

  /** Returns the coordinator's own context, for LPs that it solves itself. */
  public NodeContext context() {
    return context;
  }

  public CutStore cuts() {
    return context.cuts();
  }

  public CutPools pools() {
    return pools;
  }

  /** Returns how each cut came about, if the job certifies. */
  public Derivations derivations() {
    return derivations;
  }

  public Precision precision() {
    return precision;
  }

  public StageGroups stageGroups() {
    return stageGroups;
  }

  public Master master() {
    return master;
  }

  public Subproblems subproblems() {
    return subproblems;
  }

  public TreePasses treePasses() {
    return treePasses;
  }

  public PathPasses pathPasses() {
    return new PathPasses(subproblems, settings.pathSampling(), stageGroups, pools, costUnit());
  }

  Effort effort() {
    return subproblems.dispatcher().effort().plus(master.effort());
  }

  @Override
  public void close() {
    try {
      subproblems.dispatcher().close();
    } finally {
      context.solvers().close();
    }
  }
}
