package org.coppice.internal;

import java.util.List;
import java.util.Locale;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Audit;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Holds an optimal result against the program as the user wrote it. An LP's own check sees scaled
 * numbers, and would agree with a scaling that has hidden a row or a cost.
 */
public final class Confirmation {
  /** Beside terms of 1e12, a row whose own terms are zero cannot hold to 1e-6. */
  private static final double MOST_ROUNDING = 1e-2;

  private final StochasticProgram program;

  /** The largest magnitude that each variable takes, by stage and index. */
  private final double[][] largest;

  private long nodesLeft;
  private boolean whole = true;

  private Confirmation(StochasticProgram program, long nodes) {
    this.program = program;
    largest =
        program.stages().stream()
            .map(stage -> new double[stage.variables().size()])
            .toArray(double[][]::new);
    nodesLeft = nodes;
  }

  /**
   * Returns a result, or a numerical failure if its decisions are infeasible or cost something
   * else.
   *
   * @param nodes how many nodes below the root may be looked at. The cost is checked only if that
   *     covers the tree.
   */
  public static Result.Builder of(Result.Builder claim, double gap, long nodes) {
    Result result = claim.build();
    String flaw;
    try {
      flaw = new Confirmation(result.program(), nodes).flawOf(result, gap);
    } catch (IllegalStateException e) {
      flaw = "cannot be found again";
    }
    if (flaw == null) {
      return claim;
    }
    StochasticProgram program = result.program();
    return Result.builder(program, Status.NUMERICAL_FAILURE)
        .diagnosis(
            new Diagnosis(
                "in the program's own units, the best decisions "
                    + flaw
                    + ". The likely cause is numbers of very different sizes in one row",
                0,
                List.of(program.root().name()),
                List.of(),
                null));
  }

  private @Nullable String flawOf(Result result, double gap) {
    if (result.solution().isEmpty() || program.cycle().isPresent()) {
      return null;
    }
    Audit audit =
        Audit.of(
            Result.builder(program, Status.OPTIMAL)
                .solution(new Pruned(result.solution().get()))
                .build());
    double difference = Math.abs(audit.objective() - result.objective());
    double excess = audit.largestViolation() - Tolerances.USER_VIOLATION;
    if (!(excess <= 0
        || excess <= Math.min(MOST_ROUNDING, Tolerances.WIDE_ROUNDING * largestTerm()))) {
      return String.format(
          Locale.ROOT, "break a constraint by %.1e of its terms", audit.largestViolation());
    }
    double allowed = Math.max(gap, Tolerances.BOUND_OVERLAP) * (Math.abs(result.objective()) + 0.1);
    return !whole || difference <= allowed
        ? null
        : String.format(Locale.ROOT, "miss their scaled cost by %.1e", difference);
  }

  private double largestTerm() {
    return program.stages().stream()
        .flatMap(stage -> stage.constraints().stream())
        .flatMap(row -> row.terms().entrySet().stream())
        .mapToDouble(
            term ->
                Math.abs(term.getValue()) * largest[term.getKey().stage()][term.getKey().index()])
        .max()
        .orElse(0);
  }

  /** A solution whose tree ends where the nodes run out. */
  private final class Pruned implements NodeSolution {
    private final NodeSolution full;

    Pruned(NodeSolution full) {
      this.full = full;
    }

    @Override
    public List<NodeSolution> children() {
      double count = Child.countAfter(node());
      if (count > nodesLeft) {
        whole = false;
        return List.of();
      }
      nodesLeft -= (long) count;
      return full.children().stream().<NodeSolution>map(Pruned::new).toList();
    }

    @Override
    public Node node() {
      return full.node();
    }

    @Override
    public Outcome outcome() {
      return full.outcome();
    }

    @Override
    public double probability() {
      return full.probability();
    }

    @Override
    public double cost() {
      return full.cost();
    }

    @Override
    public double value(Variable variable) {
      double value = full.value(variable);
      double[] ofStage = largest[variable.stage()];
      ofStage[variable.index()] = Math.max(ofStage[variable.index()], Math.abs(value));
      return value;
    }

    @Override
    public double dual(Constraint constraint) {
      return full.dual(constraint);
    }
  }
}
