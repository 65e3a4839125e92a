package org.coppice.io;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.coppice.internal.EarlierValues;
import org.coppice.io.sof.JsonOutput;
import org.coppice.io.sof.ValidationStep;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** What a policy did on the validation scenarios of a StochOptFormat file. Immutable. */
public final class SofEvaluation {
  private record Visit(
      double objective, double discount, Map<String, Double> primal, Map<String, Double> dual) {}

  private final List<List<Visit>> scenarios;
  private final String checksum;

  SofEvaluation(
      StochasticProgram program,
      List<List<ValidationStep>> paths,
      String checksum,
      SofProblem.DualDecider policy) {
    this.scenarios = paths.stream().map(path -> follow(program, path, policy)).toList();
    this.checksum = checksum;
  }

  /** Returns each scenario's objective, summed over its nodes. */
  public List<Double> objectives() {
    return scenarios.stream()
        .map(visits -> visits.stream().mapToDouble(one -> one.discount * one.objective).sum())
        .toList();
  }

  /**
   * Writes StochOptFormat's result file, atomically.
   *
   * @param description how the policy was trained
   */
  public void write(Path file, String description) throws IOException {
    JsonOutput.writeObject(
        file,
        json -> {
          json.writeStringField("problem_sha256_checksum", checksum);
          json.writeStringField("description", description);
          json.writeArrayFieldStart("scenarios");
          for (List<Visit> visits : scenarios) {
            json.writeStartArray();
            for (Visit visit : visits) {
              write(json, visit);
            }
            json.writeEndArray();
          }
          json.writeEndArray();
        });
  }

  private static void write(JsonGenerator json, Visit visit) throws IOException {
    json.writeStartObject();
    json.writeNumberField("objective", visit.objective);
    write(json, "primal", visit.primal);
    if (!visit.dual.isEmpty()) {
      write(json, "dual", visit.dual);
    }
    json.writeEndObject();
  }

  private static void write(JsonGenerator json, String key, Map<String, Double> values)
      throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      json.writeNumberField(entry.getKey(), entry.getValue() + 0.0);
    }
    json.writeEndObject();
  }

  private static List<Visit> follow(
      StochasticProgram program, List<ValidationStep> path, SofProblem.DualDecider policy) {
    List<Visit> visits = new ArrayList<>();
    EarlierValues earlier = new EarlierValues(program);
    for (ValidationStep step : path) {
      Stage stage = program.stage(step.node().stage());
      SofProblem.Solution solution = policy.decide(step.node(), step.outcome(), earlier);
      double[] decided = stage.variables().stream().mapToDouble(solution.values()).toArray();
      ToDoubleFunction<Variable> known = variable -> decided[variable.index()];
      earlier.add(known);
      if (step.listed()) {
        Map<String, Double> primal = new LinkedHashMap<>();
        step.variables()
            .forEach((name, variable) -> primal.put(name, known.applyAsDouble(variable)));
        primal.putAll(step.support());
        // MathOptFormat's duals have the same signs in a maximum as in the minimum of its negative.
        double factor = program.sense().sign() / stage.discount();
        Map<String, Double> dual = new LinkedHashMap<>();
        step.constraints()
            .forEach((name, row) -> dual.put(name, factor * solution.duals().applyAsDouble(row)));
        dual.values().removeIf(value -> !Double.isFinite(value));
        visits.add(
            new Visit(stage.objective(step.outcome(), known), stage.discount(), primal, dual));
      }
    }
    return visits;
  }
}
