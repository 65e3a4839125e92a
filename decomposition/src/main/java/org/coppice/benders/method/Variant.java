package org.coppice.benders.method;

import org.coppice.benders.pass.AggregatedPasses;
import org.coppice.benders.pass.Chain;
import org.coppice.benders.pass.CutMaker;
import org.coppice.benders.pass.MeanValueStart;
import org.coppice.benders.pass.Passes;
import org.jspecify.annotations.Nullable;

/**
 * The parts of the main loop that differ from one method to another.
 *
 * @param start makes the cuts that come before the first pass
 */
public record Variant(
    Runnable start, Root root, Passes passes, Stopping stopping, FinalEvaluation evaluation) {
  /** Puts together the variant for linear programs whose outcomes are listed. */
  public static Variant linear(Run run) {
    Engine engine = run.engine();
    Root root = new LinearRoot(run);
    Runnable start = () -> FutureBounds.add(run);
    Stopping rounding =
        (pass, next) ->
            pass.hasStalled() && pass.isExact() && !pass.isBoxed() && !engine.precision().tighten()
                ? new Conflicts(run).failure("rounding errors keep the bounds apart", next.visit())
                : null;
    Stopping failures = rounding.or(new Unboundedness(run));
    if (engine.job().layout().root().isLast()) {
      TwoStage twoStage = new TwoStage(run);
      return new Variant(start, root, twoStage, failures, twoStage);
    }
    MultistagePasses passes =
        new MultistagePasses(
            run, engine.treePasses(), MultistagePasses.FirstExactPass.ONCE_CUTS_DRY_UP);
    StatisticalTest test = new StatisticalTest(run, root, passes, engine.settings().exactBudget());
    return new Variant(start, root, started(run, passes), failures.or(test), test);
  }

  /** Returns the same with a rule that is asked first, and another way to end at a limit. */
  public Variant until(Stopping rule, FinalEvaluation atLimit) {
    return new Variant(start, root, passes, rule.or(stopping), atLimit);
  }

  /** Puts the mean-value program and cells of outcomes first, where they are valid and of use. */
  private static Passes started(Run run, MultistagePasses passes) {
    Engine engine = run.engine();
    Chain chain = passes.mayNeedEstimate() ? chainToStart(run) : null;
    if (chain == null) {
      return passes;
    }
    return fromMeans(
        run,
        chain,
        engine.subproblems().cutMaker(),
        passes.choosesWidths()
            ? new AggregatedPasses(
                engine.workers(),
                new CoarsePaths(passes, chain, engine.job().layout().hosts(), run.bounds()),
                passes)
            : passes);
  }

  /** Puts the mean-value program before other passes, where that is valid and of use. */
  public static Passes fromMeans(Run run, CutMaker cutMaker, Passes passes) {
    Chain chain = chainToStart(run);
    return chain == null ? passes : fromMeans(run, chain, cutMaker, passes);
  }

  private static Passes fromMeans(Run run, Chain chain, CutMaker cutMaker, Passes passes) {
    Engine engine = run.engine();
    return new StartedPasses(
        new MeanValueStart(engine.context(), engine.master(), cutMaker, chain),
        passes,
        run.progress());
  }

  private static @Nullable Chain chainToStart(Run run) {
    Engine engine = run.engine();
    boolean partitioned = engine.job().layout().shape().isPartitioned(run.program());
    Chain chain =
        run.startsFromMeans()
            ? Chain.of(engine.context(), engine.master().future(), partitioned)
            : null;
    return chain != null && chain.isSlowToStart() ? chain : null;
  }
}
