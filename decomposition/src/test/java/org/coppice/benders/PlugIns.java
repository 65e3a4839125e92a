package org.coppice.benders;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.benders.strategy.Regularization;
import org.coppice.benders.strategy.Sequencing;
import org.coppice.benders.strategy.TrialPoints;

/** For each extension point, a plug-in that only counts its calls and asks the default. */
final class PlugIns {
  private PlugIns() {}

  static Map<String, BiConsumer<BendersSolver.Builder, AtomicInteger>> all() {
    Map<String, BiConsumer<BendersSolver.Builder, AtomicInteger>> all = new LinkedHashMap<>();
    all.put(
        "cutGeneration",
        (solver, calls) ->
            solver.cutGeneration(trial -> counted(calls, CutGeneration.benders().cuts(trial))));
    all.put(
        "pathSampling",
        (solver, calls) ->
            solver.pathSampling(next -> counted(calls, PathSampling.monteCarlo().weights(next))));
    all.put(
        "poolSelection",
        (solver, calls) ->
            solver.poolSelection(pool -> counted(calls, PoolSelection.levelOne().keep(pool))));
    all.put(
        "trialPoints",
        (solver, calls) ->
            solver.trialPoints(
                (passes, last, share) ->
                    counted(calls, TrialPoints.automatic().width(passes, last, share))));
    all.put(
        "sequencing",
        (solver, calls) ->
            solver.sequencing(
                (last, news) -> counted(calls, Sequencing.fastForwardFastBack().next(last, news))));
    all.put(
        "cutAggregation",
        (solver, calls) ->
            solver.cutAggregation(
                (stage, outcomes) ->
                    counted(calls, CutAggregation.automatic().groups(stage, outcomes))));
    all.put(
        "cutSelection",
        (solver, calls) ->
            solver.cutSelection(idle -> counted(calls, CutSelection.automatic().keeps(idle))));
    all.put(
        "regularization",
        (solver, calls) ->
            solver.regularization(
                () -> {
                  Regularization.Rule usual = Regularization.automatic().start();
                  return step -> counted(calls, usual.next(step));
                }));
    all.put(
        "stoppingRule", (solver, calls) -> solver.stoppingRule(iteration -> counted(calls, false)));
    return all;
  }

  private static <T> T counted(AtomicInteger calls, T answer) {
    calls.incrementAndGet();
    return answer;
  }
}
