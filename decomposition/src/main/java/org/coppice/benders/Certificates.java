package org.coppice.benders;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.coppice.benders.certificate.CertificateWriter;
import org.coppice.benders.certificate.CertifyingPass;
import org.coppice.coverage.Coverage;
import org.coppice.io.files.AtomicFile;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.BoundKind;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Writes certificates: the cuts behind a result's bound with the multipliers that prove each, and
 * its plan. The module {@code org.coppice.checker} derives both bounds from one again.
 */
public final class Certificates {
  /** A plan is written node by node, so a larger tree goes without. */
  private static final int MOST_PLAN_NODES = 1_000_000;

  /** A result's bound is derived again this closely, however far its own bounds were apart. */
  private static final double COARSEST_GAP = 1e-6;

  private Certificates() {}

  /** Returns whether a result is infeasible, or has a proved bound and is no numerical failure. */
  public static boolean isCertifiable(Result result) {
    return result.status() == Status.INFEASIBLE
        || (result.status() != Status.NUMERICAL_FAILURE && Double.isFinite(provedBound(result)));
  }

  private static double provedBound(Result result) {
    return result.program().sense() == Sense.MINIMIZE ? result.lowerBound() : result.upperBound();
  }

  /** Writes a certificate with the default options. */
  public static double write(Result result, Path file) throws IOException {
    return write(result, file, SolveOptions.defaults());
  }

  /**
   * Writes the certificate of any solver's result, gzipped if the name ends in {@code .gz}. The
   * cuts are derived again for it, which can take several times as long as the solve did.
   *
   * @param options the threads for that, and the limits at which it settles for a weaker bound
   * @return the bound that the certificate states. It is the result's within 1e-6, unless a limit
   *     was reached or the result rests on cuts or bounds from elsewhere.
   * @throws IllegalArgumentException if the result is not {@link #isCertifiable certifiable}, or
   *     its program has a cycle, integer variables, a continuous distribution, or a risk measure
   *     other than mean-CVaR and the worst case
   */
  public static double write(Result result, Path file, SolveOptions options) throws IOException {
    StochasticProgram program = result.program();
    Coverage.check(program);
    Status status = result.status();
    checkArgument(isCertifiable(result), "the result has nothing to certify: %s", result);
    BendersSolver solver =
        BendersSolver.builder()
            .options(options.withGap(Math.min(options.gap(), COARSEST_GAP)))
            .statisticalGap(0)
            .build();
    BendersResult trained = result instanceof BendersResult own ? own : solver.solve(program);
    double bound =
        status == Status.INFEASIBLE
            ? program.sense().sign() * Double.POSITIVE_INFINITY
            : provedBound(result);
    double unit = trained.policy().cuts.scaling().cost();
    try (CertifyingPass pass = new CertifyingPass(trained.policy().cuts, solver.settings)) {
      CertifyingPass.Root root =
          pass.reach(
              trained.trialStates, bound, status == Status.OPTIMAL || status == Status.INFEASIBLE);
      // Cuts that are derived from the finished ones often prove more than the result has claimed.
      double excess = Math.max(0, root.bound() - bound * unit);
      double kept = Double.isFinite(excess) && status != Status.OPTIMAL ? excess : 0;
      try {
        AtomicFile.writeText(
            file, out -> new CertificateWriter(pass, out).write(status, root, kept, plan(result)));
      } catch (IllegalStateException e) {
        // Decisions are found again as they are written, and far out rounding can prevent that.
        AtomicFile.writeText(
            file, out -> new CertificateWriter(pass, out).write(status, root, kept, null));
      }
      return (root.bound() - kept) / unit;
    }
  }

  private static @Nullable NodeSolution plan(Result result) {
    boolean priced = result.boundKind() == BoundKind.EXACT && Double.isFinite(result.objective());
    return priced && Arrays.stream(result.program().treeNodeCounts()).sum() <= MOST_PLAN_NODES
        ? result.solution().orElse(null)
        : null;
  }
}
