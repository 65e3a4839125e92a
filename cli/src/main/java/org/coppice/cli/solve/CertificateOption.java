package org.coppice.cli.solve;

import java.io.IOException;
import java.nio.file.Path;
import org.coppice.benders.Certificates;
import org.coppice.checker.VerifyOptions;
import org.coppice.cli.command.Console;
import org.coppice.cli.report.Text;
import org.coppice.coverage.Coverage;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Cancellation;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The certificate that {@code solve} can write. */
final class CertificateOption {
  /** A limit on the solve holds again for deriving its cuts, this many times over. */
  private static final int TIME_FACTOR = 10;

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description = "Write the cuts with their proofs, and the plan, for 'coppice verify'.")
  @Nullable Path file;

  /** Refuses a program without certificates before it is solved. */
  void check(StochasticProgram program) {
    if (file != null) {
      Coverage.check(program);
    }
  }

  void write(Result result, SolveOptions options, Console console) throws IOException {
    if (file == null) {
      return;
    }
    if (!Certificates.isCertifiable(result)) {
      console.warn("there is no bound to certify, so " + file + " was not written");
      return;
    }
    // The Ctrl-C that ended the solve is not meant for its certificate.
    SolveOptions own =
        console.cancellation().isCancelled()
            ? options.withCancellation(new Cancellation())
            : options;
    own =
        own.timeLimit()
            .map(limit -> limit.multipliedBy(TIME_FACTOR))
            .map(own::withTimeLimit)
            .orElse(own);
    double stated = Certificates.write(result, file, own);
    int sign = result.program().sense().sign();
    double claimed =
        result.program().sense() == Sense.MINIMIZE ? result.lowerBound() : result.upperBound();
    if (sign * (claimed - stated) > VerifyOptions.defaults().gap() * (Math.abs(claimed) + 0.1)
        || (result.status() == Status.INFEASIBLE && sign * stated < Double.POSITIVE_INFINITY)) {
      console.warn(file + " proves less than the solve found: its bound is " + Text.number(stated));
    }
  }
}
