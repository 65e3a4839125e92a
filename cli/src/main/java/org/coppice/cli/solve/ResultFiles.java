package org.coppice.cli.solve;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.coppice.cli.command.Console;
import org.coppice.cli.report.Text;
import org.coppice.io.MpsWriter;
import org.coppice.io.SolutionWriter;
import org.coppice.lp.LinearProgram;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Cancellation;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that {@code solve} can write about its result. */
final class ResultFiles {
  @Option(
      names = "--solution",
      paramLabel = "FILE.csv",
      description = "Write the costs, primal and dual values of the tree's nodes.")
  @Nullable Path solution;

  @Option(
      names = "--solution-nodes",
      paramLabel = "N",
      description = "Write only the stages that fit in N nodes (default: 100000).")
  long solutionNodes = 100_000;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write a page with the result and its convergence.")
  @Nullable Path report;

  @Option(
      names = "--failed-lp",
      paramLabel = "FILE.mps",
      description = "Write the LP that is infeasible or could not be solved.")
  @Nullable Path failedLp;

  /** Says before the solve if the solution file will lack some stages. */
  void warnOfLimits(StochasticProgram program, Console console) {
    int stages = solution == null ? Integer.MAX_VALUE : csv(program).stages();
    if (stages < program.stages().size()) {
      console.warn(
          solution
              + " will hold the first "
              + stages
              + " of "
              + program.stages().size()
              + " stages, because more would pass "
              + Text.count((double) solutionNodes)
              + " nodes; raise --solution-nodes, or use 'coppice simulate'");
    }
  }

  void writeSolutionAndLp(Result result, Console console) throws IOException {
    Optional<LinearProgram> lp = result.diagnosis().flatMap(Diagnosis::subproblem);
    if (lp.isPresent() && failedLp == null) {
      console.note("To see the LP concerned, add --failed-lp FILE.mps.");
    } else if (lp.isPresent() && failedLp != null) {
      MpsWriter.write(lp.get(), failedLp);
      console.note("Wrote the LP concerned, scaled as HiGHS saw it, to " + failedLp + ".");
    }
    if (solution != null && result.solution().isPresent()) {
      writeSolution(result.program(), result.solution().get(), solution, console);
    } else if (solution != null) {
      console.warn("there is no solution, so " + solution + " was not written");
    }
  }

  private void writeSolution(
      StochasticProgram program, NodeSolution root, Path file, Console console) throws IOException {
    // The Ctrl-C that ended the solve is not meant for its solution.
    Cancellation stop =
        console.cancellation().isCancelled() ? new Cancellation() : console.cancellation();
    try {
      csv(program).write(root, file, stop);
    } catch (IllegalStateException e) {
      // Later nodes are decided as they are written, and a half-trained policy may fail at one.
      String cause = stop.isCancelled() ? "interrupted" : e.getMessage();
      SolutionWriter.of(program, 1).write(root, file);
      console.warn(file + " holds only the first stage: " + cause);
    }
  }

  private SolutionWriter csv(StochasticProgram program) {
    checkArgument(solutionNodes >= 1, "--solution-nodes must be at least 1");
    return SolutionWriter.of(program, solutionNodes);
  }
}
