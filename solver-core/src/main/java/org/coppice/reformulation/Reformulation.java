package org.coppice.reformulation;

import com.google.common.collect.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.coppice.internal.Child;
import org.coppice.internal.Confirmation;
import org.coppice.internal.CurveUses;
import org.coppice.internal.Diagnoses;
import org.coppice.internal.Ranges;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Sense;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.coppice.solver.UnsupportedProgramException;

/** A program, and the one that a solver takes in its place. Mostly they are the same. Immutable. */
public final class Reformulation implements Serializable {
  private static final int MOST_OUTCOMES = 1_000_000;

  private final StochasticProgram original;
  private final List<Rewrite> steps;

  private Reformulation(StochasticProgram original, boolean saddles) {
    CurveUses.check(original);
    this.original = original;
    List<Rewrite> taken = new ArrayList<>();
    if (original.hasPriceTerms()) {
      checkListed(original);
      PriceStates prices = new PriceStates(original);
      Ranges ranges = Ranges.of(original, original.stages().size());
      String obstacle =
          saddles
              ? SaddleCuts.obstacle(original, prices, ranges)
              : "the deterministic equivalent has no cuts";
      taken.add(
          obstacle == null
              ? new SaddleCuts(original, prices, ranges)
              : new PriceTree(original, prices, obstacle));
    }
    if (original.hasChanceConstraints()) {
      checkListed(original);
      taken.add(new Allowances(taken.isEmpty() ? original : taken.get(0).program()));
    }
    steps = List.copyOf(taken);
  }

  /**
   * Returns a program without price terms or chance constraints.
   *
   * @throws IllegalArgumentException if the program is not convex, or too large for that
   */
  public static Reformulation plain(StochasticProgram program) {
    return new Reformulation(program, false);
  }

  /** Does the same, but keeps the price terms if saddle cuts can be used. */
  public static Reformulation forCuts(StochasticProgram program) {
    return new Reformulation(program, true);
  }

  private static void checkListed(StochasticProgram program) {
    if (program.nodes().stream().anyMatch(node -> node.outcomeCount() > MOST_OUTCOMES)) {
      throw new UnsupportedProgramException(
          UnsupportedProgramException.Reason.TOO_MANY_OUTCOMES,
          "price states and chance constraints need every outcome listed, and a node has more than "
              + Diagnoses.count(MOST_OUTCOMES)
              + "; solve a sample of the program");
    }
  }

  public StochasticProgram original() {
    return original;
  }

  /** Returns the program to solve. */
  public StochasticProgram program() {
    return steps.isEmpty() ? original : steps.get(steps.size() - 1).program();
  }

  public boolean isIdentity() {
    return steps.isEmpty();
  }

  /** Returns whether the program to solve has the original's nodes. */
  public boolean keepsNodes() {
    return steps.stream().allMatch(SaddleCuts.class::isInstance);
  }

  /** Returns the price states that saddle cuts serve, stage by stage. */
  public List<Saddle> saddles() {
    return !steps.isEmpty() && steps.get(0) instanceof SaddleCuts saddles
        ? saddles.saddles()
        : List.of();
  }

  /** Says what was done, as further clauses of a sentence. */
  public String describe() {
    StringBuilder clauses = new StringBuilder();
    for (Rewrite step : steps) {
      clauses.append("; ").append(step.describe());
    }
    return clauses.toString();
  }

  /** Returns the rule for the original, given one for the program that is solved. */
  public Rule restore(Rule rule) {
    if (steps.isEmpty()) {
      return rule;
    }
    Rule translated = rule;
    for (Rewrite step : Lists.reverse(steps)) {
      translated = step.translate(translated);
    }
    Rule whole = translated;
    return (node, outcome, earlier) -> {
      Decided decided = whole.decide(node, outcome, earlier);
      return decided == null ? null : new Restored(original.stage(node.stage()), outcome, decided);
    };
  }

  /**
   * Returns a result as one of the original. An optimum with chance constraints is confirmed
   * against them, since a large entry can let a row fail unseen.
   */
  public Result.Builder restore(Result.Builder builder, double gap) {
    if (steps.isEmpty()) {
      return builder;
    }
    Result solved = builder.build();
    Result.Builder result =
        Result.builder(original, solved.status())
            .objective(solved.objective())
            .provedBound(
                original.sense() == Sense.MINIMIZE ? solved.lowerBound() : solved.upperBound());
    solved.confidenceInterval().ifPresent(result::confidenceInterval);
    solved.diagnosis().ifPresent(result::diagnosis);
    solved
        .solution()
        .ifPresent(root -> result.solution(new RestoredTree(original, original.root(), 0, root)));
    boolean confirms = solved.status() == Status.OPTIMAL && original.hasChanceConstraints();
    return (confirms ? Confirmation.of(result, gap, Long.MAX_VALUE) : result)
        .warnings(solved.warnings())
        .effort(solved.iterations(), solved.lpSolves(), solved.elapsed());
  }

  /** The solved program knows nothing of what a price's equation, or a chance row, is worth. */
  private static double dualOf(Stage stage, Constraint row, ToDoubleFunction<Constraint> duals) {
    boolean known =
        stage.exogenous().stream().noneMatch(one -> row.equals(one.equation()))
            && stage.chanceConstraints().stream().noneMatch(chance -> chance.rows().contains(row));
    return known ? duals.applyAsDouble(row) : Double.NaN;
  }

  private static double costOf(Stage stage, Outcome outcome, ToDoubleFunction<Variable> values) {
    return stage.discount() * stage.objective(outcome, values) + 0.0;
  }

  private record Restored(Stage stage, Outcome outcome, Decided solved) implements Decided {
    @Override
    public double value(Variable variable) {
      return solved.value(variable);
    }

    @Override
    public double dual(Constraint constraint) {
      return dualOf(stage, constraint, solved::dual);
    }

    @Override
    public double cost() {
      return costOf(stage, outcome, solved::value);
    }

    @Override
    public double futureCost() {
      return solved.cost() - cost() + solved.futureCost();
    }
  }

  private record RestoredTree(
      StochasticProgram program, @Override Node node, int number, NodeSolution solved)
      implements NodeSolution {
    @Override
    public Outcome outcome() {
      return node.outcome(number);
    }

    @Override
    public double probability() {
      return solved.probability();
    }

    @Override
    public double cost() {
      return costOf(program.stage(node.stage()), outcome(), solved::value);
    }

    @Override
    public double value(Variable variable) {
      return solved.value(variable);
    }

    @Override
    public double dual(Constraint constraint) {
      return dualOf(program.stage(node.stage()), constraint, solved::dual);
    }

    @Override
    public List<NodeSolution> children() {
      Iterator<NodeSolution> below = solved.children().iterator();
      List<NodeSolution> children = new ArrayList<>();
      for (Child child : Child.listAfter(node)) {
        children.add(new RestoredTree(program, child.node(), child.number(), below.next()));
      }
      return List.copyOf(children);
    }
  }
}
