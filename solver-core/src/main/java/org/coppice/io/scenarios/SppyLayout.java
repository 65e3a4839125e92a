package org.coppice.io.scenarios;

import com.google.common.base.CharMatcher;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.coppice.io.InputException;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Json;
import org.coppice.io.common.Place;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.io.files.Numbers;
import org.coppice.io.scenarios.Study.Link;
import org.coppice.io.scenarios.Study.Scenario;
import org.coppice.io.smps.MpsFile;

/** The folder of mpi-sppy: {@code NAME.mps} and {@code NAME_nonants.json} for each scenario. */
final class SppyLayout implements Layout {
  private static final Pattern NONANTS = Pattern.compile("(?is)(.+)_nonants\\.json(\\.gz)?");
  private static final Pattern MPS = Pattern.compile("(?is)(.+)\\.mps(\\.gz)?");
  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');

  /** Conditional probabilities that agree this well differ only in how they were rounded. */
  private static final double ROUNDING = 1e-4;

  private record Pair(String name, Path mps, Path nonants) {}

  private final List<Pair> pairs = new ArrayList<>();

  /** The MPS files without a JSON file, by name. */
  private final Map<String, Path> unpaired;

  static boolean isNamedBy(Path path) {
    return Files.isDirectory(path)
        ? !byScenario(path, NONANTS).isEmpty()
        : NONANTS.matcher(String.valueOf(path.getFileName())).matches();
  }

  SppyLayout(Path folder) {
    Map<String, Path> models = byScenario(folder, MPS);
    Set<String> stems = new HashSet<>();
    byScenario(folder, NONANTS)
        .forEach(
            (name, nonants) -> {
              Path mps = models.remove(name);
              if (mps == null) {
                boolean lp = Files.exists(folder.resolve(name + ".lp"));
                throw new InputException(
                    nonants, "there is no " + name + ".mps" + (lp ? "; .lp is not read" : ""));
              }
              pairs.add(new Pair(name, mps, nonants));
              stems.add(DIGITS.trimTrailingFrom(name));
            });
    if (pairs.isEmpty()) {
      throw new InputException(folder, "no NAME_nonants.json can be listed in this folder");
    }
    // With equal probabilities, nothing else would show that a scenario is missing.
    models.forEach(
        (name, mps) -> {
          if (stems.contains(DIGITS.trimTrailingFrom(name))) {
            throw new InputException(mps, "there is no " + name + "_nonants.json");
          }
        });
    unpaired = models;
  }

  /** A plain file is listed before its gzipped copy, and so is preferred. */
  private static Map<String, Path> byScenario(Path folder, Pattern kind) {
    Map<String, Path> files = new LinkedHashMap<>();
    for (String name : Folders.names(folder)) {
      Matcher parts = kind.matcher(name);
      if (parts.matches()) {
        files.putIfAbsent(parts.group(1), folder.resolve(name));
      }
    }
    return files;
  }

  @Override
  public List<Path> inputs() {
    return pairs.stream().flatMap(pair -> List.of(pair.mps, pair.nonants).stream()).toList();
  }

  @Override
  public Study read(ProbabilityRule rule, Budget budget) {
    Warnings warnings = rule.warnings();
    unpaired.forEach(
        (name, mps) ->
            warnings.add(
                "no nonants",
                new Place(mps, 0),
                "there is no " + name + "_nonants.json, so this is not read as a scenario"));
    List<Nonants> trees = pairs.stream().map(pair -> Nonants.read(pair.nonants)).toList();
    Map<String, Nonants.Node> nodes = sharedNodes(trees, warnings);
    double[] probabilities =
        trees.stream().mapToDouble(tree -> tree.probability().orElse(1.0 / trees.size())).toArray();
    double divisor =
        rule.divisor(Arrays.stream(probabilities).sum(), trees.get(0).place(), "the scenarios");
    checkConditionals(trees, probabilities, warnings);
    MpsFile.Reader reader = new MpsFile.Reader(budget, warnings);
    List<Scenario> scenarios = new ArrayList<>();
    for (int s = 0; s < pairs.size(); s++) {
      Pair pair = pairs.get(s);
      if (probabilities[s] == 0) {
        warnings.add(
            "no probability",
            trees.get(s).place(),
            pair.name + " has the probability 0, and is left out with its constraints");
        continue;
      }
      MpsFile mps = reader.read(pair.mps);
      NonantColumns columns = new NonantColumns(mps, warnings);
      List<Link> links = trees.get(s).nodes().stream().map(columns::link).toList();
      scenarios.add(new Scenario(pair.name, probabilities[s] / divisor, mps, links));
    }
    requireSomeColumn(nodes, scenarios);
    int stages = trees.get(0).nodes().size() + 1;
    return new Study(
        IntStream.rangeClosed(1, stages).mapToObj(t -> "stage " + t).toList(), null, scenarios, 1);
  }

  /** Returns the first description of each node, which the others must agree with. */
  private static Map<String, Nonants.Node> sharedNodes(List<Nonants> trees, Warnings warnings) {
    Map<String, Nonants.Node> nodes = new LinkedHashMap<>();
    Nonants first = trees.get(0);
    for (Nonants tree : trees) {
      if (tree.nodes().size() != first.nodes().size()) {
        throw new InputException(
            tree.place().file(),
            "every scenario needs as many nodes, but this has "
                + tree.nodes().size()
                + " and "
                + first.place().file().getFileName()
                + " has "
                + first.nodes().size());
      }
      for (Nonants.Node node : tree.nodes()) {
        compare(node, nodes.computeIfAbsent(node.name(), name -> node), warnings);
      }
    }
    return nodes;
  }

  private static void compare(Nonants.Node node, Nonants.Node first, Warnings warnings) {
    String there = " in " + first.place().file().getFileName();
    int count = node.variables().size();
    if (count != first.variables().size()) {
      throw node.place()
          .error(
              node.name()
                  + " lists "
                  + count
                  + " variables, but "
                  + first.variables().size()
                  + there);
    }
    for (int k = 0; k < count; k++) {
      Json variable = node.variables().get(k);
      String other = first.variables().get(k).text();
      if (!variable.text().equals(other)) {
        warnings.add(
            "other name",
            variable.place(),
            "by its position in the list, " + variable.text() + " is one with " + other + there);
      }
    }
  }

  private static void checkConditionals(
      List<Nonants> trees, double[] probabilities, Warnings warnings) {
    Map<String, Double> reach = new HashMap<>();
    for (int s = 0; s < trees.size(); s++) {
      for (Nonants.Node node : trees.get(s).nodes()) {
        reach.merge(node.name(), probabilities[s], Double::sum);
      }
    }
    for (Nonants tree : trees) {
      for (int t = 1; t < tree.nodes().size(); t++) {
        Nonants.Node node = tree.nodes().get(t);
        Json stated = node.conditional();
        double implied =
            reach.getOrDefault(node.name(), 0.0)
                / reach.getOrDefault(tree.nodes().get(t - 1).name(), 0.0);
        if (stated != null && Math.abs(stated.probability() - implied) > ROUNDING) {
          warnings.add(
              "conditional probability",
              stated.place(),
              "the condProb of "
                  + node.name()
                  + " is ignored; the scenarios' scenProb make it "
                  + Numbers.format(implied));
        }
      }
    }
  }

  /** Pyomo may leave out some variables, but a list of which none is found is in other names. */
  private static void requireSomeColumn(Map<String, Nonants.Node> nodes, List<Scenario> scenarios) {
    Map<String, Boolean> found = new HashMap<>();
    for (Scenario scenario : scenarios) {
      for (Link link : scenario.links()) {
        boolean any = link.columns().stream().anyMatch(column -> column != Link.ABSENT);
        found.merge(link.node(), any, Boolean::logicalOr);
      }
    }
    for (Nonants.Node node : nodes.values()) {
      if (!node.variables().isEmpty() && !found.getOrDefault(node.name(), true)) {
        throw node.place().error("no MPS file has any of the variables of " + node.name());
      }
    }
  }
}
