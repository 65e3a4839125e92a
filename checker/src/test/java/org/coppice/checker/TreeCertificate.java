package org.coppice.checker;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.coppice.model.Constraint;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;

/** Writes the duals of a risk-neutral deterministic equivalent as one cut for each tree node. */
final class TreeCertificate {
  /** The tangent of a node's cost, and the number of the multipliers that prove it. */
  private record Tangent(double value, Map<Variable, Double> slopes, int proof) {}

  private final StochasticProgram program;
  private final List<List<Variable>> states = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private int proofCount;
  private int cutCount;

  private TreeCertificate(StochasticProgram program) {
    this.program = program;
    program.stages().forEach(stage -> states.add(stateAfter(stage.index())));
  }

  static String of(Result result) {
    return of(result, result);
  }

  /** Takes the multipliers from one solve, and the decisions from another of the same tree. */
  static String of(Result duals, Result plan) {
    TreeCertificate writer = new TreeCertificate(duals.program());
    writer.text.append("coppice-certificate 1\nstatus optimal\n");
    int proof = writer.prove(duals.solution().orElseThrow()).proof();
    writer.text.append("bound ").append(proof).append('\n');
    writer.decide(plan.solution().orElseThrow());
    return writer.text.append("end\n").toString();
  }

  private List<Variable> stateAfter(int t) {
    Set<Variable> used =
        new TreeSet<>(Comparator.comparingInt(Variable::stage).thenComparingInt(Variable::index));
    for (Stage later : program.stages().subList(t + 1, program.stages().size())) {
      later.constraints().forEach(row -> used.addAll(row.terms().keySet()));
      later.randomParameters().stream()
          .filter(parameter -> parameter.kind() == Parameter.Kind.COEFFICIENT)
          .forEach(parameter -> used.add(parameter.variable()));
    }
    return used.stream().filter(variable -> variable.stage() <= t).toList();
  }

  private Tangent prove(NodeSolution at) {
    int sign = program.sense().sign();
    double value = sign * at.cost();
    Map<Variable, Double> slopes = new HashMap<>();
    StringBuilder record = new StringBuilder("multipliers");
    if (!at.children().isEmpty()) {
      value += writeCut(at, slopes);
      record.append(" c").append(cutCount++).append(" 1");
    }
    Outcome outcome = at.outcome();
    for (Constraint row : program.stage(at.node().stage()).constraints()) {
      double dual = sign * at.dual(row);
      if (dual != 0) {
        record.append(" r").append(row.index()).append(' ').append(dual);
        terms(row, outcome).forEach((x, a) -> slopes.merge(x, -dual * a, Double::sum));
      }
    }
    slopes.keySet().removeIf(variable -> variable.stage() == at.node().stage());
    text.append(record).append('\n');
    return new Tangent(value, slopes, proofCount++);
  }

  /** Returns the value of the future, and adds its slopes. */
  private double writeCut(NodeSolution at, Map<Variable, Double> slopes) {
    double total = 0;
    double future = 0;
    StringBuilder proofs = new StringBuilder(" by");
    for (NodeSolution child : at.children()) {
      Tangent tangent = prove(child);
      double p = child.probability() / at.probability();
      total += p;
      future += p * tangent.value();
      tangent.slopes().forEach((x, slope) -> slopes.merge(x, p * slope, Double::sum));
      proofs.append(' ').append(tangent.proof());
    }
    double intercept = future;
    StringBuilder terms = new StringBuilder();
    List<Variable> state = states.get(at.node().stage());
    for (int k = 0; k < state.size(); k++) {
      double slope = slopes.getOrDefault(state.get(k), 0.0);
      if (slope != 0) {
        intercept -= slope * at.value(state.get(k));
        terms.append(' ').append(k).append(' ').append(slope / total);
      }
    }
    text.append("cut " + at.node().index() + " 0 " + intercept / total + terms + proofs + "\n");
    return future;
  }

  private static Map<Variable, Double> terms(Constraint row, Outcome outcome) {
    Map<Variable, Double> terms = new HashMap<>(row.terms());
    for (int k = 0; k < outcome.size(); k++) {
      Parameter parameter = outcome.parameter(k);
      if (parameter.kind() == Parameter.Kind.COEFFICIENT && parameter.constraint().equals(row)) {
        terms.put(parameter.variable(), outcome.value(k));
      }
    }
    return terms;
  }

  private void decide(NodeSolution at) {
    text.append("decision");
    for (Variable variable : program.stage(at.node().stage()).variables()) {
      if (at.value(variable) != 0) {
        text.append(' ').append(variable.index()).append(' ').append(at.value(variable));
      }
    }
    text.append('\n');
    at.children().forEach(this::decide);
  }
}
