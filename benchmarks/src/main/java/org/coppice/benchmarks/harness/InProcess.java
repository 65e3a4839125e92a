package org.coppice.benchmarks.harness;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.Iteration;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.output.Summary;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.SolveOptions;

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
    boolean maximizes = posed.program.sense() == Sense.MAXIMIZE;
    Trace trace = new Trace();
    trace.setMaximizes(maximizes);
    // The garbage of the run before is not this one's to clear.
    System.gc();
    try {
      BendersSolver.Builder solver = posed.solver.toBuilder();
      settings.accept(solver);
      SolveOptions options =
          solver.build().options().withTimeLimit(SolverOptions.duration("the time limit", limit));
      BendersResult result =
          solver
              .options(options.withSeed(round.seed().orElse(options.seed())))
              .listener(pass -> trace.addPass(pass.number(), point(pass, maximizes)))
              .build()
              .solve(posed.program);
      return ending(result, trace);
    } catch (RuntimeException e) {
      Throwables.getStackTraceAsString(e).lines().limit(2).forEach(trace::accept);
      return new Runner.Ending(MissingNode.getInstance(), false, Double.NaN, Double.NaN, trace);
    }
  }

  private static Trace.Point point(Iteration pass, boolean maximizes) {
    return new Trace.Point(
        Summary.seconds(pass.elapsed()),
        (double) pass.nodeSolves(),
        (double) pass.work(),
        maximizes ? pass.upperBound() : pass.lowerBound());
  }

  private static Runner.Ending ending(BendersResult result, Trace trace) throws IOException {
    Duration elapsed = result.elapsed();
    StringWriter json = new StringWriter();
    Json.print(new Summary(result, elapsed).json(), new PrintWriter(json));
    return new Runner.Ending(
        new ObjectMapper().readTree(json.toString()),
        false,
        Summary.seconds(elapsed),
        Double.NaN,
        trace);
  }
}
