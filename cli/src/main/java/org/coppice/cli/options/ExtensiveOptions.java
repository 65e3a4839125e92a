package org.coppice.cli.options;

import java.util.List;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.lp.LpMethod;
import org.coppice.solver.SolveOptions;
import picocli.CommandLine.Option;

/** The settings of the deterministic equivalent's solver. */
public final class ExtensiveOptions extends MethodOptions {
  static final class Methods extends Keywords<LpMethod> {
    Methods() {
      super(List.of(LpMethod.SIMPLEX, LpMethod.INTERIOR_POINT));
    }
  }

  @Option(
      names = "--lp-method",
      paramLabel = "METHOD",
      converter = Methods.class,
      completionCandidates = Methods.class,
      description = "For the deterministic equivalent: simplex (default) or interior-point.")
  LpMethod method = LpMethod.SIMPLEX;

  public ExtensiveSolver solver(SolveOptions options) {
    return ExtensiveSolver.create(options).withMethod(method);
  }
}
