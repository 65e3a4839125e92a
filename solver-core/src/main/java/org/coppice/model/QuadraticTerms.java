package org.coppice.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.coppice.model.Quadratic.Pair;
import org.coppice.model.Squares.Square;

/** Turns a stage's quadratic sums into {@link CurveTerm}s and {@link PriceTerm}s. */
final class QuadraticTerms {
  private static final int MOST_NAMED = 8;

  private final StageBuilder stage;
  private final String name;

  /** Whether the sum must be convex (1) or concave (-1). */
  private final int sign;

  QuadraticTerms(StageBuilder stage, String name, int sign) {
    this.stage = stage;
    this.name = name;
    this.sign = sign;
  }

  /** Returns the linear expression that stands for the sum in a constraint. */
  Expression inConstraint(Quadratic sum) {
    List<Square> squares = new ArrayList<>();
    for (Map<Pair, Double> part : Squares.parts(sum.times(sign).products)) {
      squares.addAll(factor(part, "the constraint " + name, ""));
    }
    Expression rest = complete(squares, sum.linear);
    return addSquares(squares).plus(keptApart(rest));
  }

  /** Adds a sum to the objective. Where it is not convex, its exogenous factors are prices. */
  void addToObjective(Quadratic sum, ExogenousVariables exogenous) {
    List<Square> squares = new ArrayList<>();
    for (Map<Pair, Double> part : Squares.parts(sum.times(sign).products)) {
      List<Square> whole = Squares.of(part);
      if (whole == null) {
        part.entrySet().removeIf(term -> addPriceTerm(term.getKey(), term.getValue(), exogenous));
        whole = factor(part, "the objective", exogenous.whyNoPrice());
      }
      squares.addAll(whole);
    }
    Expression rest = complete(squares, sum.linear);
    Expression.Builder replaceable = Expression.builder();
    rest.terms()
        .forEach(
            (variable, cost) -> {
              if (stage.randomParameters.contains(Parameter.cost(stage.incoming(variable)))) {
                replaceable.add(cost, variable);
              }
            });
    if (stage.randomParameters.contains(Parameter.constant(stage.index))) {
      replaceable.add(rest.constant());
    }
    Expression apart = replaceable.build();
    stage.addObjective(addSquares(squares).plus(rest.minus(apart)).plus(keptApart(apart)));
  }

  /** Of two exogenous factors, one that is drawn afresh is the simpler price. */
  private boolean addPriceTerm(Pair pair, double factor, ExogenousVariables exogenous) {
    boolean firstIsPrice =
        exogenous.contains(pair.first()) && !exogenous.isDrawnIn(stage, pair.second());
    Variable price = firstIsPrice ? pair.first() : pair.second();
    if (exogenous.contains(price)) {
      stage.priceTerms.add(
          new PriceTerm(
              sign * factor,
              stage.incoming(price),
              stage.incoming(firstIsPrice ? pair.second() : pair.first())));
    }
    return exogenous.contains(price);
  }

  private List<Square> factor(Map<Pair, Double> products, String subject, String remark) {
    List<Square> squares = Squares.of(products);
    if (squares != null) {
      return squares;
    }
    List<String> names =
        products.keySet().stream()
            .flatMap(pair -> Stream.of(pair.first(), pair.second()))
            .distinct()
            .map(Variable::name)
            .toList();
    throw new NotConvexException(
        stage.index,
        String.format(
            "%s of %s is not %s in %s%s%s",
            subject,
            Stage.title(stage.name),
            sign > 0 ? "convex" : "concave",
            String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size()))),
            names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "",
            remark));
  }

  private Expression complete(List<Square> squares, Expression linear) {
    return Squares.complete(squares, linear.times(sign)).times(sign);
  }

  private Expression addSquares(List<Square> squares) {
    Expression.Builder sum = Expression.builder();
    for (int k = 0; k < squares.size(); k++) {
      String square = stage.unusedName(name + ".square[" + (k + 1) + "]");
      sum.add(
          sign * squares.get(k).weight(),
          stage.markAuxiliary(stage.addFunction(square, Curve.SQUARE, squares.get(k).root())));
    }
    return sum.build();
  }

  /** Gives linear terms a variable of their own, so that no outcome can replace them. */
  private Expression keptApart(Expression terms) {
    if (terms.terms().isEmpty() && terms.constant() == 0) {
      return terms;
    }
    Variable rest =
        stage.addVariable(
            stage.unusedName(name + ".rest"),
            0,
            Double.NEGATIVE_INFINITY,
            Double.POSITIVE_INFINITY);
    stage.markAuxiliary(rest);
    Expression excess = rest.minus(terms).times(sign);
    // An equation gives it a range, but a function's variable may only be pressed from one side.
    boolean curved =
        stage.curveTerms.stream().anyMatch(term -> terms.terms().containsKey(term.value()));
    stage.addConstraint(rest.name(), curved ? excess.atLeast(0) : excess.equalTo(0));
    return rest;
  }
}
