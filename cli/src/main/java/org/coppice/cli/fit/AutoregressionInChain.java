package org.coppice.cli.fit;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.cli.fit.Chain.Link;
import org.coppice.fit.Autoregression;

/**
 * Adds an autoregression to the subproblems of a chain. A series stops being a random variable, and
 * gets an equation in its lags, which are new states, and its noise.
 */
final class AutoregressionInChain {
  private final Chain chain;
  private final Autoregression fit;
  private final List<Lag> lags;

  AutoregressionInChain(Chain chain, Autoregression fit) {
    this.chain = chain;
    this.fit = fit;
    lags = Lag.of(fit);
  }

  void rewrite() {
    ObjectNode states =
        chain.document.withObjectProperty("root").withObjectProperty("state_variables");
    lags.forEach(lag -> states.put(lag.name(), fit.initialValue(lag.lag(), lag.series())));
    ObjectNode nodes = chain.document.objectNode();
    ObjectNode subproblems = chain.document.objectNode();
    for (int position = 0; position < chain.links.size(); position++) {
      Link link = chain.links.get(position);
      int period = chain.isFed(position) ? chain.period(fit, position) : -1;
      String name =
          link.node().get("subproblem").textValue()
              + (period < 0 ? "" : " in period " + (period + 1));
      if (!subproblems.has(name)) {
        subproblems.set(name, subproblem(link, period));
      }
      ObjectNode node = link.node().deepCopy().put("subproblem", name);
      if (period >= 0) {
        Chain.setRealizations(node, link, noise(period));
      }
      nodes.set(link.name(), node);
    }
    chain.document.set("nodes", nodes);
    chain.document.set("subproblems", subproblems);
  }

  /** Without a period, it passes the lags on as they are. */
  private ObjectNode subproblem(Link link, int period) {
    ObjectNode copy = chain.subproblem(link.node()).deepCopy();
    ObjectNode model = copy.withObjectProperty("subproblem");
    for (int k = 0; k < lags.size(); k++) {
      Lag lag = lags.get(k);
      String out = declare(model, lag.name() + ".out");
      copy.withObjectProperty("state_variables")
          .putObject(lag.name())
          .put("in", declare(model, in(lag)))
          .put("out", out);
      String source =
          period < 0
              ? in(lag)
              : lag.lag() == 1 ? fit.series().get(lag.series()) : in(lags.get(k - 1));
      addEquation(model, out, ImmutableMap.of(out, 1.0, source, -1.0), 0);
    }
    if (period >= 0) {
      List<String> others = new ArrayList<>(Chain.randomVariables(copy));
      others.removeAll(link.series());
      ArrayNode random = copy.putArray("random_variables");
      others.forEach(random::add);
      for (int k = 0; k < fit.series().size(); k++) {
        String series = fit.series().get(k);
        if (!link.series().contains(series)) {
          declare(model, series);
        }
        random.add(declare(model, noiseOf(series)));
        addForecast(model, period, k);
      }
    }
    return copy;
  }

  private void addForecast(ObjectNode model, int period, int series) {
    String name = fit.series().get(series);
    double intercept = fit.intercept(period, series);
    Map<String, Double> lagged = new LinkedHashMap<>();
    lags.forEach(lag -> lagged.put(in(lag), -lag.in(fit, period, series)));
    lagged.values().removeIf(coefficient -> coefficient == 0);
    Map<String, Double> terms = new LinkedHashMap<>(Map.of(name, 1.0));
    terms.put(noiseOf(name), fit.isMultiplicative() ? -intercept : -1);
    if (!fit.isMultiplicative()) {
      terms.putAll(lagged);
      addEquation(model, name, terms, intercept);
      return;
    }
    ObjectNode function = addEquation(model, name, terms, 0).put("type", "ScalarQuadraticFunction");
    function.set("affine_terms", function.remove("terms"));
    ArrayNode products = function.putArray("quadratic_terms");
    lagged.forEach(
        (lag, c) ->
            products
                .addObject()
                .put("coefficient", c)
                .put("variable_1", noiseOf(name))
                .put("variable_2", lag));
  }

  private List<Map.Entry<Map<String, Double>, Double>> noise(int period) {
    double[][] outcomes = fit.noise(period);
    double[] probabilities = fit.noiseProbabilities(period);
    List<Map.Entry<Map<String, Double>, Double>> supports = new ArrayList<>();
    for (int n = 0; n < outcomes.length; n++) {
      Map<String, Double> support = new LinkedHashMap<>();
      for (int k = 0; k < outcomes[n].length; k++) {
        support.put(noiseOf(fit.series().get(k)), outcomes[n][k]);
      }
      supports.add(Map.entry(support, probabilities[n]));
    }
    return supports;
  }

  /** Returns the equation's function. */
  private static ObjectNode addEquation(
      ObjectNode model, String name, Map<String, Double> terms, double value) {
    ObjectNode row = model.withArrayProperty("constraints").addObject().put("name", name);
    ObjectNode function = row.putObject("function").put("type", "ScalarAffineFunction");
    ArrayNode list = function.putArray("terms");
    terms.forEach(
        (variable, c) -> list.addObject().put("coefficient", c).put("variable", variable));
    row.putObject("set").put("type", "EqualTo").put("value", value);
    return function.put("constant", 0);
  }

  private static String declare(ObjectNode model, String name) {
    model.withArrayProperty("variables").addObject().put("name", name);
    return name;
  }

  private static String in(Lag lag) {
    return lag.name() + ".in";
  }

  private static String noiseOf(String series) {
    return series + ".noise";
  }
}
