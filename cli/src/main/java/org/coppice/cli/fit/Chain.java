package org.coppice.cli.fit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.fit.Fit;
import org.coppice.io.InputException;
import org.coppice.io.files.Listing;

/** The nodes of a StochOptFormat document, where each has one successor at most. */
final class Chain {
  /**
   * A node.
   *
   * @param entry the probability of getting here from the node before
   * @param series those of its random variables that are fitted
   */
  record Link(String name, ObjectNode node, double entry, List<String> series) {}

  final ObjectNode document;
  final List<Link> links = new ArrayList<>();

  /** The first and the last position of a node that gets a period. */
  final int first;

  final int last;

  /** The position to which the last node leads back, or -1, and the probability that it does. */
  int cycleStart = -1;

  double returning;
  private final Path file;

  Chain(Path file, ObjectNode document, List<String> series) {
    this.file = file;
    this.document = document;
    JsonNode node = document.get("root");
    while (!node.path("successors").isEmpty() && cycleStart < 0) {
      if (node.get("successors").size() > 1) {
        throw error(
            "the model must be a chain, but "
                + (links.isEmpty() ? "the root" : links.get(links.size() - 1).name)
                + " has several successors");
      }
      Map.Entry<String, JsonNode> edge = node.get("successors").properties().iterator().next();
      cycleStart = Lists.transform(links, Link::name).indexOf(edge.getKey());
      returning = edge.getValue().doubleValue();
      node = document.get("nodes").get(edge.getKey());
      List<String> random = randomVariables(subproblem(node));
      if (cycleStart < 0) {
        links.add(
            new Link(
                edge.getKey(),
                (ObjectNode) node,
                returning,
                series.stream().filter(random::contains).toList()));
      }
    }
    int[] fed =
        IntStream.range(0, links.size()).filter(k -> !links.get(k).series.isEmpty()).toArray();
    checkNames(series);
    first = fed[0];
    last = fed[fed.length - 1];
    if (last - first + 1 != fed.length
        || (repeats() && (cycleStart < first || last < links.size() - 1))) {
      throw error("the nodes that have a series must follow one another, also round a cycle");
    }
  }

  private void checkNames(List<String> series) {
    List<String> random =
        links.stream()
            .flatMap(link -> randomVariables(subproblem(link.node)).stream())
            .distinct()
            .toList();
    List<String> unknown = series.stream().filter(name -> !random.contains(name)).toList();
    if (!unknown.isEmpty()) {
      throw error(
          "no random variable is called "
              + Listing.some(unknown)
              + "; the model has "
              + (random.isEmpty() ? "none" : Listing.some(random))
              + ". Choose series with --series NAME, and match them with --variable SERIES=NAME");
    }
  }

  /** Refuses a fit that does not reach as far as the chain. */
  void checkCoveredBy(Fit fit) {
    int periods = fit.periods().size();
    if (!fit.repeats() && (repeats() || fit.firstPeriod() + last - first >= periods)) {
      throw error(
          "the model needs "
              + (repeats() ? "endless" : Integer.toString(last - first + 1))
              + " periods, and the fit ends after "
              + (periods - fit.firstPeriod())
              + "; see --path-length");
    }
    if (repeats() && (links.size() - cycleStart) % periods != 0) {
      throw error(
          "the model's cycle has "
              + (links.size() - cycleStart)
              + " nodes, and a path has "
              + periods
              + " periods; see --path-length");
    }
  }

  /** Returns whether the nodes that get periods go round a cycle. */
  boolean repeats() {
    return cycleStart >= 0 && cycleStart <= last;
  }

  boolean isFed(int position) {
    return position >= first && position <= last;
  }

  int period(Fit fit, int position) {
    return (fit.firstPeriod() + position - first) % fit.periods().size();
  }

  ObjectNode subproblem(JsonNode node) {
    return (ObjectNode) document.get("subproblems").get(node.get("subproblem").textValue());
  }

  /**
   * Gives a node each of some outcomes together with each that its other random variables had.
   *
   * @param supports the values of some random variables, with their probabilities
   */
  static void setRealizations(
      ObjectNode node, Link link, List<Map.Entry<Map<String, Double>, Double>> supports) {
    Map<JsonNode, Double> others = new LinkedHashMap<>();
    for (JsonNode realization : link.node.get("realizations")) {
      ObjectNode rest = realization.get("support").<ObjectNode>deepCopy().remove(link.series);
      others.merge(rest, realization.get("probability").doubleValue(), Double::sum);
    }
    // A lone outcome is certain, however the probabilities of those that it replaces were rounded.
    others.replaceAll((rest, probability) -> others.size() == 1 ? 1 : probability);
    ArrayNode realizations = node.putArray("realizations");
    for (Map.Entry<Map<String, Double>, Double> own : supports) {
      others.forEach(
          (rest, probability) -> {
            ObjectNode support = rest.deepCopy();
            own.getKey().forEach(support::put);
            realizations
                .addObject()
                .put("probability", probability * own.getValue())
                .set("support", support);
          });
    }
  }

  static List<String> randomVariables(JsonNode subproblem) {
    return subproblem.path("random_variables").valueStream().map(JsonNode::textValue).toList();
  }

  InputException error(String reason) {
    return new InputException(file, reason);
  }
}
