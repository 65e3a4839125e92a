package org.coppice.cli.fit;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import org.coppice.cli.options.Keywords;
import org.coppice.cli.report.Text;
import org.coppice.fit.Autoregression;
import org.coppice.fit.Fit;
import org.coppice.fit.History;
import org.coppice.fit.Lattice;
import org.coppice.fit.ScenarioSet;
import org.coppice.fit.ScenarioTree;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The size and form of a fit. */
final class FitOptions {
  enum Kind {
    LATTICE,
    AUTOREGRESSION,
    TREE,
    SCENARIOS
  }

  static final class Kinds extends Keywords<Kind> {
    Kinds() {
      super(List.of(Kind.values()));
    }
  }

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description = "A lattice's nodes in each period (default: the cube root of the paths).")
  @Nullable Integer nodes;

  @Option(
      names = "--order",
      paramLabel = "P",
      description = "An autoregression's lags (default: up to 6, as the data bear out).")
  @Nullable Integer order;

  @Option(
      names = "--cross-lags",
      negatable = true,
      description = "Whether a series depends on the others' lags (default: as the data bear out).")
  @Nullable Boolean crossLags;

  @Option(
      names = "--multiplicative",
      description = "Multiply an autoregression by its noise, so that it is never negative.")
  @Nullable Boolean multiplicative;

  @Option(
      names = "--outcomes",
      paramLabel = "N",
      description = "Outcomes of an autoregression's noise in each period (default: 20).")
  @Nullable Integer outcomes;

  @Option(names = "--scenarios", paramLabel = "N", description = "Scenarios of a tree or a set.")
  @Nullable Integer scenarios;

  @Option(
      names = "--branches",
      paramLabel = "N",
      split = ",",
      description = "Children of a tree's nodes in each period, in place of --scenarios.")
  @Nullable List<Integer> branches;

  @Option(
      names = "--continue",
      description = "Start a lattice or an autoregression from the history's last observation.")
  @Nullable Boolean continuing;

  /** Refuses options that belong to another kind. */
  void check(Kind kind) {
    only(kind, "--nodes", nodes, Kind.LATTICE);
    only(kind, "--order", order, Kind.AUTOREGRESSION);
    only(kind, "--cross-lags", crossLags, Kind.AUTOREGRESSION);
    only(kind, "--multiplicative", multiplicative, Kind.AUTOREGRESSION);
    only(kind, "--outcomes", outcomes, Kind.AUTOREGRESSION);
    only(kind, "--scenarios", scenarios, Kind.TREE, Kind.SCENARIOS);
    only(kind, "--branches", branches, Kind.TREE);
    only(kind, "--continue", continuing, Kind.LATTICE, Kind.AUTOREGRESSION);
    checkArgument(
        kind != Kind.TREE || (scenarios == null) != (branches == null),
        "a tree needs either --scenarios or --branches");
    checkArgument(kind != Kind.SCENARIOS || scenarios != null, "a set needs --scenarios N");
  }

  Fit fit(Kind kind, History history, long seed) {
    int count = scenarios == null ? 0 : scenarios;
    return switch (kind) {
      case LATTICE -> {
        Lattice lattice =
            Lattice.fit(history, nodes != null ? nodes : Lattice.usualNodes(history), seed);
        yield continuing == null ? lattice : lattice.continuing(history);
      }
      case AUTOREGRESSION -> {
        Autoregression equations = autoregression().seed(seed).fit(history);
        yield continuing == null ? equations : equations.continuing(history);
      }
      case TREE ->
          branches == null
              ? ScenarioTree.reduce(history, count, seed)
              : ScenarioTree.withBranches(history, branches, seed);
      case SCENARIOS -> ScenarioSet.reduce(history, count);
    };
  }

  private Autoregression.Builder autoregression() {
    Autoregression.Builder builder =
        Autoregression.builder().multiplicative(Boolean.TRUE.equals(multiplicative));
    builder = order == null ? builder : builder.order(order);
    builder = crossLags == null ? builder : builder.crossLags(crossLags);
    return outcomes == null ? builder : builder.outcomes(outcomes);
  }

  private static void only(Kind kind, String option, @Nullable Object value, Kind... owners) {
    checkArgument(
        value == null || List.of(owners).contains(kind),
        "%s does not apply to fit %s",
        option,
        Text.keyword(kind));
  }
}
