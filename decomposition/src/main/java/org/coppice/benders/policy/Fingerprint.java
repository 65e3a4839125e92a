package org.coppice.benders.policy;

import com.google.common.collect.Lists;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.internal.Child;
import org.coppice.internal.States;
import org.coppice.model.Constraint;
import org.coppice.model.Curve;
import org.coppice.model.CurveTerm;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.PriceTerm;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * A SHA-256 hash of all the numbers and structure that cuts depend on, and of no name. Policy files
 * hold it, so it must never change for a program that an earlier release could read.
 */
public final class Fingerprint {
  private static final int CURVE_STEPS = 32;

  private final Hasher hasher = Hashing.sha256().newHasher();
  private final IdentityHashMap<Distribution, HashCode> distributions = new IdentityHashMap<>();

  private Fingerprint() {}

  /** Returns the hash of a whole program. */
  public static HashCode of(StochasticProgram program) {
    return new Fingerprint().hash(program, 0);
  }

  /** Returns the hash without the first stage's own numbers, on which no cut depends. */
  public static HashCode afterFirstStage(StochasticProgram program) {
    return new Fingerprint().hash(program, 1);
  }

  /**
   * Returns the hash without the numbers of two stages, the bounds of their outgoing state apart.
   */
  static HashCode afterSecondStage(StochasticProgram program) {
    Fingerprint fingerprint = new Fingerprint();
    // The first bound on a later stage may rest on the bounds of the state that enters it.
    for (Variable variable : States.of(program).get(1)) {
      if (variable.stage() == 1) {
        Stage stage = program.stage(1);
        for (Parameter bound :
            List.of(Parameter.lowerBound(variable), Parameter.upperBound(variable))) {
          fingerprint
              .hasher
              .putDouble(stage.baseValue(bound) + 0.0)
              .putBoolean(stage.randomParameters().contains(bound));
        }
      }
    }
    return fingerprint.hash(program, 2);
  }

  private HashCode hash(StochasticProgram program, int firstStage) {
    hasher.putInt(program.sense().sign()).putInt(program.stages().size());
    byte[] risk = RiskSignature.of(program.risk());
    hasher.putBytes(risk);
    for (Stage stage : program.stages()) {
      hasher.putInt(stage.variables().size()).putInt(stage.constraints().size());
      if (stage.index() >= firstStage) {
        add(stage);
      }
    }
    for (Node node : program.nodes()) {
      hasher.putInt(node.transitions().size());
      if (node.stage() + 1 >= firstStage) {
        node.transitions()
            .forEach(arc -> hasher.putInt(arc.target().index()).putDouble(arc.probability()));
      }
      if (node.stage() >= firstStage) {
        add(hasher, node.data());
        hasher.putInt(node.distributions().size());
        node.distributions()
            .forEach(
                distribution ->
                    hasher.putBytes(
                        distributions.computeIfAbsent(distribution, Fingerprint::hash).asBytes()));
      }
    }
    if (program.cycle().isPresent()) {
      // What enters the cycle, and what takes its place when the cycle starts again.
      List<List<Variable>> states = States.of(program);
      for (int stage : List.of(program.cycle().get().firstStage(), states.size())) {
        states.get(stage - 1).forEach(one -> hasher.putInt(one.stage()).putInt(one.index()));
      }
    }
    addOwnRisks(program, risk);
    return hasher.hash();
  }

  /** Adds nothing where every node has the program's own measure. */
  private void addOwnRisks(StochasticProgram program, byte[] general) {
    Map<RiskMeasure, byte[]> known = new HashMap<>(Map.of(program.risk(), general));
    for (Node node : program.nodes()) {
      byte[] own = known.computeIfAbsent(program.risk(node), RiskSignature::of);
      if (!node.transitions().isEmpty() && !Arrays.equals(own, general)) {
        hasher.putInt(node.index()).putBytes(own);
      }
      if (!node.transitions().isEmpty() && program.risk(node) instanceof RiskMeasure.OfOutcomes) {
        hasher.putBytes(
            RiskSignature.of(program.riskGivenOutcomes(node), (int) Child.countAfter(node)));
      }
    }
  }

  private void add(Stage stage) {
    hasher.putDouble(stage.constant() + 0.0);
    if (stage.discount() != 1) {
      hasher.putUnencodedChars("discount").putDouble(stage.discount());
    }
    Set<Variable> values = new HashSet<>(Lists.transform(stage.curveTerms(), CurveTerm::value));
    for (Variable variable : stage.variables()) {
      hasher
          .putDouble(variable.cost() + 0.0)
          .putDouble(bound(variable.lowerBound(), values.contains(variable)))
          .putDouble(bound(variable.upperBound(), values.contains(variable)))
          .putBoolean(stage.isInteger(variable));
    }
    for (Constraint row : stage.constraints()) {
      hasher
          .putUnencodedChars(row.relation().name())
          .putDouble(row.rhs() + 0.0)
          .putDouble(row.range() + 0.0);
      Outcome.Builder terms = Outcome.builder();
      row.terms()
          .forEach((variable, value) -> terms.set(Parameter.coefficient(row, variable), value));
      add(hasher, terms.build());
    }
    stage.curveTerms().forEach(this::add);
    for (PriceTerm term : stage.priceTerms()) {
      hasher.putUnencodedChars("price").putDouble(term.factor());
      hasher.putInt(term.price().index()).putInt(term.quantity().index());
    }
  }

  /** A function is known by some of its values, to the digits on which all machines agree. */
  private void add(CurveTerm term) {
    Curve curve = term.curve();
    hasher.putUnencodedChars("curve").putInt(term.value().index()).putInt(term.argument().index());
    for (int k = 0; k <= CURVE_STEPS && !curve.isSquare(); k++) {
      double share = Math.pow((double) k / CURVE_STEPS, 2);
      hasher.putFloat((float) curve.value(curve.lower() + share * (curve.upper() - curve.lower())));
    }
  }

  /** The bound of a function's value comes from the function, and shares its last digits. */
  private static double bound(double value, boolean ofFunction) {
    return (ofFunction ? (float) value : value) + 0.0;
  }

  private static HashCode hash(Distribution distribution) {
    Hasher part = Hashing.sha256().newHasher();
    if (distribution instanceof DiscreteDistribution discrete) {
      for (int k = 0; k < discrete.outcomes().size(); k++) {
        add(part.putDouble(discrete.probability(k)), discrete.outcomes().get(k));
      }
    }
    return part.hash();
  }

  private static void add(Hasher target, Outcome outcome) {
    target.putInt(outcome.size());
    for (int k = 0; k < outcome.size(); k++) {
      Parameter parameter = outcome.parameter(k);
      target.putUnencodedChars(parameter.kind().name()).putDouble(outcome.value(k));
      switch (parameter.kind()) {
        case RHS, RANGE -> target.putInt(parameter.constraint().index());
        case COST, LOWER_BOUND, UPPER_BOUND -> target.putInt(parameter.variable().index());
        case COEFFICIENT ->
            target
                .putInt(parameter.constraint().index())
                .putInt(parameter.variable().stage())
                .putInt(parameter.variable().index());
        case CONSTANT -> {}
      }
    }
  }
}
