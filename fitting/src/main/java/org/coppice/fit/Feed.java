package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.coppice.io.Replay;
import org.coppice.io.files.Log;
import org.coppice.model.Outcome;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Step;

/**
 * Adds a {@link Fit} to a program under construction, one period to each of some stages in a row.
 *
 * <pre>{@code
 * Feed rain = Lattice.fit(history).feed(model);
 * StageBuilder month = model.addRandomFirstStage("January");
 * Variable inflow = rain.addTo(month).get(0);
 * }</pre>
 */
public final class Feed {
  private final Fit fit;
  private final ProgramBuilder model;
  private final Unrolling unrolling;
  private final Map<Integer, HistoricalPaths.Binding> bindings = new HashMap<>();
  private int firstStage;
  private int count;

  Feed(Fit fit, ProgramBuilder model, Unrolling unrolling) {
    this.fit = fit;
    this.model = model;
    this.unrolling = unrolling;
  }

  /**
   * Adds the next period to a stage, and returns a variable for each series, in order. No decision
   * affects these variables, so they may also be prices.
   */
  public List<Variable> addTo(StageBuilder stage) {
    return List.copyOf(unrolling.addVariables(stage, advance(stage)));
  }

  /**
   * Adds the next period to a stage as changes to its parameters, such as costs or coefficients. An
   * autoregression cannot do that, because its values depend on the state.
   *
   * @param changes takes a value for each series
   */
  public void addTo(StageBuilder stage, Function<double[], Outcome> changes) {
    unrolling.addChanges(stage, advance(stage), changes);
    bindings.put(stage.index(), new HistoricalPaths.Binding(fit.series(), changes));
  }

  /**
   * Calls {@link ProgramBuilder#repeatFrom}, and lets the process go round the cycle too.
   *
   * @param others the program's other feeds
   */
  public void repeatFrom(StageBuilder first, Map<Variable, Variable> carried, Feed... others) {
    Map<Variable, Variable> all = new LinkedHashMap<>(carried);
    List<Feed> feeds = Lists.asList(this, others);
    feeds.forEach(feed -> all.putAll(feed.unrolling.carried(feed.cycleStart(first))));
    model.repeatFrom(first, all);
    feeds.forEach(feed -> feed.unrolling.leadBack(feed.cycleStart(first)));
  }

  /**
   * Returns the paths on which a policy for the built program replays a history, as {@link
   * History#replay} does. Warnings are logged.
   */
  public Map<String, List<Step>> replay(StochasticProgram program, History history) {
    return replay(program, history, Log::warn);
  }

  /**
   * Replays as {@link #replay(StochasticProgram, History)} does, and tells warnings to a listener.
   */
  public Map<String, List<Step>> replay(
      StochasticProgram program, History history, Consumer<String> warnings) {
    return new HistoricalPaths(history, Replay.of(program), bindings, warnings)
        .from(Alignment.find(fit.periodsFromFirst(), history, warnings));
  }

  private int cycleStart(StageBuilder first) {
    int start = first.index() - firstStage;
    checkArgument(
        start >= 0 && start < count && (count - start) % fit.periods().size() == 0,
        "the stages that repeat must each have a period, and go through all %s of them",
        fit.periods().size());
    checkArgument(fit.repeats(), "only a fit to consecutive paths can go round a cycle");
    return start;
  }

  private int advance(StageBuilder stage) {
    firstStage = count == 0 ? stage.index() : firstStage;
    checkArgument(
        stage.index() == firstStage + count,
        "the next period belongs to the stage with index %s",
        firstStage + count);
    int period = fit.firstPeriod() + count;
    checkArgument(
        fit.repeats() || period < fit.periods().size(),
        "the fit ends after %s periods; only a lattice or an autoregression of consecutive paths"
            + " goes on",
        fit.periods().size());
    count++;
    return period % fit.periods().size();
  }
}
