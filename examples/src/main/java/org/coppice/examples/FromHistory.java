package org.coppice.examples;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.coppice.analysis.Simulator;
import org.coppice.benders.BendersSolver;
import org.coppice.fit.Autoregression;
import org.coppice.fit.Feed;
import org.coppice.fit.Fit;
import org.coppice.fit.History;
import org.coppice.fit.Lattice;
import org.coppice.model.Expression;
import org.coppice.model.StochasticProgram;

/** Plans a reservoir from a CSV file of inflows, and replays the policy on the last ten years. */
public final class FromHistory {
  private FromHistory() {}

  /** Takes the file, which has one series. */
  public static void main(String[] args) {
    History all = History.read(Path.of(args[0]));
    History past = all.withoutLast(10);
    judge("lattice", Lattice.fit(past), past, all.last(10));
    judge("lags", Autoregression.builder().multiplicative(true).fit(past), past, all.last(10));
  }

  private static void judge(String name, Fit fit, History past, History heldOut) {
    double demand = 1.2 * past.mean(0);
    var model = StochasticProgram.minimize("reservoir");
    Feed inflows = fit.feed(model);
    Expression stored = model.addInitialState("level", demand);
    for (String month : past.periods()) {
      boolean first = month.equals(past.periods().get(0));
      var stage = first ? model.addRandomFirstStage(month) : model.addStage(month);
      var inflow = inflows.addTo(stage).get(0);
      var level = stage.addVariable("level", 0, 0, 3 * demand);
      var release = stage.addVariable("release");
      var coal = stage.addVariable("coal", 1, 0, 0.2 * demand);
      var gas = stage.addVariable("gas", 5);
      stage.addConstraint("water", level.plus(release).atMost(stored.plus(inflow)));
      stage.addConstraint("demand", release.plus(coal).plus(gas).equalTo(demand));
      stored = level;
    }
    StochasticProgram program = model.build();
    var trained = BendersSolver.builder().iterationLimit(200).build().solve(program);
    var years = List.copyOf(inflows.replay(program, heldOut).values());
    double[] costs = Simulator.create().simulate(trained.policy(), years).costs();
    System.out.printf(
        "%s: bound %.0f, and %.0f a year on %d held-out years%n",
        name, trained.lowerBound(), Arrays.stream(costs).average().orElseThrow(), costs.length);
  }
}
