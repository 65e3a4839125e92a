package org.coppice.benders;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.coppice.benders.method.Setting;
import org.coppice.benders.method.Settings;
import org.coppice.benders.node.Effort;
import org.coppice.benders.policy.OwnCuts;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.benders.strategy.Regularization;
import org.coppice.benders.strategy.Sequencing;
import org.coppice.benders.strategy.StoppingRule;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.benders.tuning.Tuning;
import org.coppice.internal.Deadline;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.reformulation.Reformulation;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Solver;
import org.coppice.solver.UnsupportedProgramException;
import org.jspecify.annotations.Nullable;

/**
 * Nested Benders decomposition, also called the nested L-shaped method (Birge, 1985).
 *
 * <p>Each node solves {@code min c'y + theta}, where cuts from its children bound {@code theta}
 * from below. The root's value is a lower bound, and the cost of any complete set of decisions an
 * upper one. Where the tree is too large for that, passes are sampled (Pereira and Pinto, 1991) and
 * the solve ends with a confidence interval. The work of a pass grows with the number of distinct
 * states, not with the number of scenarios.
 *
 * <p>Serialization drops the listener and the checkpoint, which belong to one process.
 */
public final class BendersSolver implements Solver, Serializable {
  final Settings settings;
  final CutAggregation aggregation;
  final CutSelection selection;
  final Set<Technique> techniques;

  /** The settings that differ from the defaults. They are owed a warning if they have no effect. */
  final Set<Setting> given;

  final @Nullable Policy start;
  final transient @Nullable IterationListener listener;
  final transient @Nullable Path checkpoint;
  final Duration checkpointInterval;

  private BendersSolver(Builder source) {
    settings =
        new Settings(
            source.options,
            source.sequencing,
            source.trialPoints,
            source.pathSampling,
            source.cutGeneration,
            source.poolSelection,
            source.regularization,
            source.stoppingRule,
            source.iterationLimit,
            source.statisticalGap,
            source.exactBudget,
            source.futureBound,
            source.proving,
            List.of());
    aggregation = source.aggregation;
    selection = source.selection;
    techniques = EnumSet.copyOf(source.techniques);
    given = source.given();
    start = source.start;
    listener = source.listener;
    checkpoint = source.checkpoint;
    checkpointInterval = source.checkpointInterval;
  }

  /** Returns a solver with all defaults. */
  public static BendersSolver create() {
    return builder().build();
  }

  /** Returns a solver with the default strategies. */
  public static BendersSolver create(SolveOptions options) {
    return builder().options(options).build();
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Starts from this solver's settings. */
  public Builder toBuilder() {
    Builder copy =
        builder()
            .options(options())
            .sequencing(settings.sequencing())
            .trialPoints(settings.trialPoints())
            .pathSampling(settings.pathSampling())
            .cutGeneration(settings.cutGeneration())
            .poolSelection(settings.poolSelection())
            .regularization(settings.regularization())
            .stoppingRule(settings.stoppingRule())
            .iterationLimit(settings.iterationLimit())
            .statisticalGap(settings.statisticalGap())
            .exactBudget(settings.exactBudget())
            .cutAggregation(aggregation)
            .cutSelection(selection);
    copy.techniques.retainAll(techniques);
    copy.futureBound = settings.futureBound();
    copy.proving = settings.proving();
    copy.start = start;
    copy.listener = listener;
    copy.checkpoint = checkpoint;
    copy.checkpointInterval = checkpointInterval;
    return copy;
  }

  /** Returns who hears of this solver's passes, if anyone. */
  public Optional<IterationListener> listener() {
    return Optional.ofNullable(listener);
  }

  /** Returns the options that all solvers share. */
  public SolveOptions options() {
    return settings.options();
  }

  @Override
  public BendersResult solve(StochasticProgram program) {
    Deadline deadline = new Deadline(options());
    try (BendersSession session = TimedSetUp.open(this, program, deadline)) {
      if (session != null) {
        return session.solve(Outcome.none(), deadline);
      }
    }
    Reformulation solved = Reformulation.forCuts(program);
    return new BendersResult(
        Result.builder(program, deadline.status()).effort(0, 0, deadline.elapsed()),
        new Policy(OwnCuts.unscaled(solved.program()), solved),
        Effort.NONE,
        new Strategy(
            Method.NESTED_BENDERS, "the solve was stopped before a method was chosen", List.of()),
        List.of());
  }

  /**
   * Returns the method with which a solve of a program would begin, without solving it.
   *
   * @throws UnsupportedProgramException if a solve would be refused
   */
  public Strategy strategy(StochasticProgram program) {
    Reformulation solved = Reformulation.forCuts(program);
    Methods methods =
        new Methods(
            this, solved, start == null ? null : start.cuts.adaptedTo(solved.program()), null);
    return methods.explain(methods.choose(solved.program()).get(0));
  }

  /** Prepares for several solves of a program that differ in their first stage. */
  public BendersSession open(StochasticProgram program) {
    return new BendersSession(this, program);
  }

  /** Collects a solver's settings. */
  public static final class Builder {
    private final EnumSet<Technique> techniques = EnumSet.allOf(Technique.class);
    private SolveOptions options = SolveOptions.defaults();
    private Sequencing sequencing = Sequencing.fastForwardFastBack();
    private TrialPoints trialPoints = TrialPoints.automatic();
    private PathSampling pathSampling = PathSampling.monteCarlo();
    private CutGeneration cutGeneration = CutGeneration.benders();
    private PoolSelection poolSelection = PoolSelection.levelOne();
    private Regularization regularization = Regularization.automatic();
    private double futureBound = Double.NaN;
    private CutAggregation aggregation = CutAggregation.automatic();
    private CutSelection selection = CutSelection.automatic();
    private StoppingRule stoppingRule = iteration -> false;
    private int iterationLimit = Integer.MAX_VALUE;
    private double statisticalGap = 0.01;
    private long exactBudget = Tuning.DEFAULT_BUDGET;
    private boolean proving;
    @Nullable Policy start;
    private @Nullable IterationListener listener;
    private @Nullable Path checkpoint;
    private Duration checkpointInterval = Duration.ZERO;

    private Builder() {}

    /** Sets the gap, the time limit, the seed and where the work runs. */
    public Builder options(SolveOptions value) {
      options = value;
      return this;
    }

    /** Sets the order in which an exact pass visits the stages. */
    public Builder sequencing(Sequencing value) {
      sequencing = value;
      return this;
    }

    /** Sets how many states each pass follows. */
    public Builder trialPoints(TrialPoints value) {
      trialPoints = value;
      return this;
    }

    /** Sets how many cuts a node gets from one state. A policy to start from brings its own. */
    public Builder cutAggregation(CutAggregation value) {
      aggregation = value;
      return this;
    }

    /** Sets which slack cuts stay in the LPs. */
    public Builder cutSelection(CutSelection value) {
      selection = value;
      return this;
    }

    /** Sets which outcomes sampled forward passes follow. */
    public Builder pathSampling(PathSampling value) {
      pathSampling = value;
      return this;
    }

    /** Sets how optimality cuts are made. */
    public Builder cutGeneration(CutGeneration value) {
      cutGeneration = value;
      return this;
    }

    /** Sets which cuts stay in the pools. */
    public Builder poolSelection(PoolSelection value) {
      poolSelection = value;
      return this;
    }

    /** Sets how the first stage of a two-stage program is kept from jumping. */
    public Builder regularization(Regularization value) {
      regularization = value;
      return this;
    }

    /**
     * States a bound that the objective from a later stage on cannot pass, for any outcome of that
     * stage and at any state: a lower bound in a minimum, an upper one in a maximum. The solver
     * derives such bounds itself where it can. A wrong one can make every result wrong, so a solve
     * that sees it refuted throws {@link IllegalArgumentException}.
     */
    public Builder futureBound(double value) {
      checkArgument(Double.isFinite(value), "the bound on the future must be finite");
      futureBound = value;
      return this;
    }

    /** Adds a reason to stop before the bounds meet. */
    public Builder stoppingRule(StoppingRule value) {
      stoppingRule = value;
      return this;
    }

    /** Limits the number of passes. */
    public Builder iterationLimit(int value) {
      checkArgument(value >= 1, "the iteration limit must be at least 1");
      iterationLimit = value;
      return this;
    }

    /**
     * Sets how close the far end of the 95% interval must come to the proved bound, where no exact
     * pass fits the budget. The default is 0.01.
     */
    public Builder statisticalGap(double value) {
      checkArgument(value >= 0, "the statistical gap cannot be %s", value);
      statisticalGap = value;
      return this;
    }

    /**
     * Limits the size of a pass, in distinct pairs of node and state. A pair counts once more for
     * every 24 components of its state, and takes about 250 bytes. The default is 2,000,000.
     */
    public Builder exactBudget(long value) {
      checkArgument(value >= 0, "the exact budget cannot be negative");
      exactBudget = value;
      return this;
    }

    /**
     * Never stops on statistics: the solve goes on until two true bounds meet the gap, or to a
     * limit. Where the tree cannot be enumerated, the upper bound comes from inner approximations
     * of the value functions, and the result's policy attains it.
     */
    public Builder prove() {
      proving = true;
      return this;
    }

    /** Switches techniques off, to measure what they are worth. */
    public Builder without(Technique... unwanted) {
      techniques.removeAll(List.of(unwanted));
      return this;
    }

    /** Sets who hears of each iteration. */
    public Builder listener(IterationListener value) {
      listener = value;
      return this;
    }

    /**
     * Starts from a policy's cuts. Its program may differ from the one solved in the first stage.
     */
    public Builder startFrom(Policy policy) {
      start = policy;
      return this;
    }

    /**
     * Saves the policy after each pass that ends an interval or more after the last save, and at
     * the end. A solve that cannot write the file throws {@link java.io.UncheckedIOException}.
     */
    public Builder checkpoint(Path file, Duration interval) {
      checkpoint = file;
      checkpointInterval = interval;
      return this;
    }

    /** Saves no checkpoints, whatever the solver that this builder was made from did. */
    public Builder noCheckpoint() {
      checkpoint = null;
      return this;
    }

    private Set<Setting> given() {
      Builder usual = new Builder();
      Map<Setting, Boolean> kept =
          Map.of(
              Setting.SEQUENCING, sequencing.equals(usual.sequencing),
              Setting.TRIAL_POINTS, trialPoints.equals(usual.trialPoints),
              Setting.PATH_SAMPLING, pathSampling.equals(usual.pathSampling),
              Setting.CUT_GENERATION, cutGeneration.equals(usual.cutGeneration),
              Setting.CUT_AGGREGATION, aggregation.equals(usual.aggregation),
              Setting.CUT_SELECTION, selection.equals(usual.selection),
              Setting.POOL_SELECTION, poolSelection.equals(usual.poolSelection),
              Setting.REGULARIZATION, regularization.equals(usual.regularization),
              Setting.FUTURE_BOUND, Double.isNaN(futureBound),
              Setting.NO_CUT_SHARING, techniques.contains(Technique.CUT_SHARING));
      return Sets.immutableEnumSet(Maps.filterValues(kept, same -> !same).keySet());
    }

    /** Returns the solver. */
    public BendersSolver build() {
      return new BendersSolver(this);
    }
  }
}
