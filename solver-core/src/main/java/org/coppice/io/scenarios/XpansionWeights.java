package org.coppice.io.scenarios;

import com.google.common.primitives.Doubles;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.coppice.io.InputException;
import org.coppice.io.common.Warnings;
import org.coppice.io.scenarios.XpansionOptions.Constant;
import org.coppice.io.scenarios.XpansionOptions.Listed;
import org.coppice.io.scenarios.XpansionOptions.Weighting;

/**
 * What each subproblem's objective counts for.
 *
 * @param shares the weights that are positive, scaled to add up to 1
 * @param total their sum before that, such as 52 for the weeks of equally likely years
 */
record XpansionWeights(Map<String, Double> shares, double total) {
  private static final String SUM = "WEIGHT_SUM";

  static XpansionWeights of(Weighting weighting, Set<String> subproblems, Warnings warnings) {
    if (weighting instanceof Listed listed) {
      return read(listed.file(), subproblems, warnings);
    }
    Map<String, Double> shares = new LinkedHashMap<>();
    subproblems.forEach(name -> shares.put(name, 1.0 / subproblems.size()));
    return new XpansionWeights(
        shares, weighting instanceof Constant each ? each.weight() * subproblems.size() : 1);
  }

  private static XpansionWeights read(Path file, Set<String> subproblems, Warnings warnings) {
    Map<String, Line> lines = new HashMap<>();
    for (Line line : Line.readAll(file, 2, "a subproblem and its weight")) {
      String name = line.problem();
      if (lines.put(name, line) != null) {
        throw line.place().error(name + " is listed twice");
      }
      if (!name.equals(SUM) && !subproblems.contains(name)) {
        warnings.add(
            "unused weight", line.place(), name + " is not in the structure, and is left out");
      }
    }
    Line divisor = lines.get(SUM);
    if (divisor == null) {
      throw new InputException(file, "there is no line " + SUM + ", which divides the weights");
    }
    if (weight(divisor) == 0) {
      throw divisor.place().error(SUM + " must be positive");
    }
    Map<String, Double> weights = new LinkedHashMap<>();
    for (String name : subproblems) {
      Line line = lines.get(name);
      if (line == null) {
        throw new InputException(file, "there is no weight for " + name);
      }
      if (weight(line) > 0) {
        weights.put(name, weight(line));
      } else {
        warnings.add(
            "no weight",
            line.place(),
            name + " has the weight 0, and is left out with its constraints");
      }
    }
    double sum = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    if (sum == 0 || Double.isInfinite(sum)) {
      throw new InputException(file, "the weights add up to " + sum);
    }
    weights.replaceAll((name, weight) -> weight / sum);
    return new XpansionWeights(weights, sum / weight(divisor));
  }

  private static double weight(Line line) {
    String text = line.fields().get(1);
    Double weight = Doubles.tryParse(text);
    if (weight == null || !Double.isFinite(weight)) {
      String advice = text.contains(",") ? "; write a decimal point, and no separators" : "";
      throw line.place().error(text + " is not a finite number" + advice);
    }
    if (weight < 0) {
      throw line.place().error("the weight " + text + " is negative");
    }
    return weight;
  }
}
