package org.coppice.benchmarks.harness;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.output.Summary;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

/**
 * Coppice in the harness's own JVM, which is where plug-ins are.
 *
 * @param settings changes the solver that an instance comes with, anew for each run
 */
record InProcess(Function<Instance, Posed> instances, Consumer<BendersSolver.Builder> settings)
    implements Contestant {
  /** An instance that has been read, with the solver that its arguments ask for. */
  record Posed(StochasticProgram program, BendersSolver solver) {}

  /** Solves. A plug-in that throws ends only its own run. */
  Runner.Ending solve(Instance instance, Round round, double limit) throws IOException {
    Posed posed = instances.apply(instance);
    Trace trace = new Trace();
    trace.setMaximizes(posed.program.sense() == Sense.MAXIMIZE);
    // The garbage of the run before is not this one's to clear.
    System.gc();
    try {
      BendersSolver.Builder builder = posed.solver.toBuilder();
      settings.accept(builder);
      BendersSolver own = builder.build();
      double seconds =
          Math.min(limit, own.options().timeLimit().map(Summary::seconds).orElse(limit));
      builder
          .options(
              own.options()
                  .withTimeLimit(SolverOptions.duration("the time limit", seconds))
                  .withSeed(round.seed().orElse(own.options().seed())))
          .listener(new Tracing(own.listener().orElse(pass -> {}), trace));
      return ending(builder.build().solve(posed.program), seconds, trace);
    } catch (RuntimeException e) {
      Throwables.getStackTraceAsString(e).lines().limit(2).forEach(trace::accept);
      return new Runner.Ending(MissingNode.getInstance(), false, Double.NaN, Double.NaN, trace);
    }
  }

  /** Notes each pass, and lets the configuration's own listener hear all as before. */
  private record Tracing(IterationListener own, Trace trace) implements IterationListener {
    @Override
    public void onIteration(Iteration pass) {
      trace.addPass(
          pass.number(),
          new Trace.Point(
              Summary.seconds(pass.elapsed()),
              (double) pass.nodeSolves(),
              (double) pass.work(),
              trace.maximizes() ? pass.upperBound() : pass.lowerBound()));
      own.onIteration(pass);
    }

    @Override
    public void onMethod(String method, String reason) {
      own.onMethod(method, reason);
    }

    @Override
    public void onLongPass(long nodeSolves, Duration elapsed) {
      own.onLongPass(nodeSolves, elapsed);
    }
  }

  private static Runner.Ending ending(BendersResult result, double limit, Trace trace)
      throws IOException {
    Duration elapsed = result.elapsed();
    StringWriter json = new StringWriter();
    Map<String, @Nullable Object> answer = new Summary(result, elapsed).json();
    answer.put(Run.OWN_LIMIT, limit);
    Json.print(answer, new PrintWriter(json));
    return new Runner.Ending(
        new ObjectMapper().readTree(json.toString()),
        false,
        Summary.seconds(elapsed),
        Double.NaN,
        trace);
  }
}
