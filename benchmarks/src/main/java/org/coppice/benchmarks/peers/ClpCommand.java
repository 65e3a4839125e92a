package org.coppice.benchmarks.peers;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.coppice.benchmarks.protocol.Command;
import org.coppice.cli.command.Console;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.Keywords;
import org.coppice.cli.options.RiskOptions;
import org.coppice.cli.options.SampleOptions;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Sense;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Gives Clp the deterministic equivalent that {@code coppice solve --method extensive} gives HiGHS.
 * Only Clp's solves count towards {@code lp_seconds} and the time limit.
 */
public final class ClpCommand extends Command {
  /** Each runs after presolve, and barrier ends with a crossover. */
  enum Algorithm {
    PRIMAL("-primalSimplex"),
    DUAL("-dualSimplex"),
    BARRIER("-barrier");

    final String flag;

    Algorithm(String flag) {
      this.flag = flag;
    }
  }

  static final class Algorithms extends Keywords<Algorithm> {
    Algorithms() {
      super(List.of(Algorithm.values()));
    }
  }

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final RiskOptions risk = new RiskOptions();

  @Option(names = "--algorithm", converter = Algorithms.class)
  Algorithm algorithm = Algorithm.DUAL;

  @Option(names = "--time-limit")
  double timeLimit = Double.POSITIVE_INFINITY;

  @Option(names = "--gap")
  double gap = SolveOptions.defaults().gap();

  @Option(names = "--seed")
  long seed = 1;

  @Option(names = "--version", versionHelp = true)
  boolean version;

  ClpCommand() {}

  /** Prints one JSON object to standard output. */
  public static void main(String[] args) {
    new ClpCommand().executeAndExit(args);
  }

  @Override
  protected void run(Console console) throws IOException {
    if (version) {
      console.out().println(Peer.CLP.version());
      return;
    }
    checkArgument(timeLimit >= 0, "--time-limit cannot be %s", timeLimit);
    Path driver = Peer.CLP.driver();
    StochasticProgram program =
        risk.apply(sample.apply(input.program(input.read(console)), seed, console));
    String sense = program.sense() == Sense.MINIMIZE ? "minimize" : "maximize";
    console.progress("Clp on the deterministic equivalent: " + sense + ", one core");
    console.out().println(solve(program, driver, console));
  }

  ObjectNode solve(StochasticProgram program, Path driver, Console console) {
    checkArgument(
        program.stages().stream().noneMatch(Stage::hasIntegers) && !program.hasChanceConstraints(),
        "Clp takes no integer variables or chance constraints; --relax drops integrality");
    checkArgument(program.isLinear(), "Clp is raced on linear programs only");
    ClpSolver clp = new ClpSolver(driver, List.of("-log", "0", algorithm.flag), timeLimit);
    SolveOptions options = SolveOptions.defaults().withGap(gap).withBackend(() -> clp);
    Result result = ExtensiveSolver.create(options).solve(program);
    result.diagnosis().ifPresent(diagnosis -> console.note(diagnosis.message()));
    // The limit is the back end's, so the solver sees only that it has stopped.
    Status status = result.status() == Status.INTERRUPTED ? Status.TIME_LIMIT : result.status();
    ObjectNode answer =
        JsonNodeFactory.instance.objectNode().put("status", Ascii.toLowerCase(status.name()));
    if (status == Status.OPTIMAL) {
      answer.put("objective", result.objective());
      answer.put("lower_bound", result.lowerBound()).put("upper_bound", result.upperBound());
    }
    return answer
        .put("bound_kind", "exact")
        .put("lp_solves", result.lpSolves())
        .put("seconds", result.elapsed().toNanos() / 1e9)
        .put("lp_seconds", clp.seconds())
        .put("threads", 1);
  }
}
