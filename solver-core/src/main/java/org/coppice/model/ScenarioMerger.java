package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns scenarios into a tree, in which they share nodes for as long as their data agree. */
final class ScenarioMerger {
  private record Scenario(String name, double weight, Outcome differences) {}

  /** Scenarios that cannot be told apart so far. */
  private record Bundle(NodeBuilder node, double weight, List<Scenario> members) {}

  private final ProgramBuilder program;
  private final List<Scenario> scenarios = new ArrayList<>();
  boolean given;
  private boolean frequencies;

  ScenarioMerger(ProgramBuilder program) {
    this.program = program;
  }

  void add(String name, double weight, boolean isFrequency, Outcome differences) {
    Probabilities.checkWeight(weight);
    checkArgument(
        !given || frequencies == isFrequency, "scenarios cannot mix probabilities and frequencies");
    given = true;
    frequencies = isFrequency;
    for (int k = 0; k < differences.size(); k++) {
      program.stage(differences.parameter(k).stage()).declareRandom(differences.parameter(k));
    }
    if (weight > 0) {
      scenarios.add(new Scenario(name, weight, differences));
    }
  }

  void growTree() {
    if (!given) {
      return;
    }
    checkArgument(!scenarios.isEmpty(), "every scenario has weight zero");
    double total = frequencies ? weightOf(scenarios) : 1;
    Probabilities.checkSum(weightOf(scenarios) / total, "the scenarios");
    Map<Outcome, List<Scenario>> starts = split(scenarios, new Stage(program.stage(0)));
    checkArgument(
        starts.size() == 1,
        "scenarios cannot differ in the first stage unless addRandomFirstStage adds it");
    NodeBuilder root = program.root();
    root.data = root.data.and(starts.keySet().iterator().next());
    List<Bundle> bundles = List.of(new Bundle(root, total, scenarios));
    for (StageBuilder stage : program.stages.subList(1, program.stages.size())) {
      checkArgument(stage.nodes.isEmpty(), "scenarios cannot be combined with nodes of your own");
      Stage template = new Stage(stage);
      List<Bundle> next = new ArrayList<>();
      for (Bundle bundle : bundles) {
        split(bundle.members, template)
            .forEach(
                (data, members) -> {
                  double weight = weightOf(members);
                  next.add(
                      new Bundle(
                          bundle.node.addChild(members.get(0).name, weight / bundle.weight, data),
                          weight,
                          members));
                });
      }
      bundles = next;
    }
  }

  private static Map<Outcome, List<Scenario>> split(List<Scenario> members, Stage stage) {
    Map<Outcome, List<Scenario>> byData = new LinkedHashMap<>();
    for (Scenario scenario : members) {
      Outcome.Builder data = Outcome.builder();
      for (int k = 0; k < scenario.differences.size(); k++) {
        Parameter parameter = scenario.differences.parameter(k);
        double value = scenario.differences.value(k);
        if (parameter.stage() == stage.index() && value != stage.baseValue(parameter)) {
          data.set(parameter, value);
        }
      }
      byData.computeIfAbsent(data.build(), unused -> new ArrayList<>()).add(scenario);
    }
    return byData;
  }

  private static double weightOf(List<Scenario> members) {
    return members.stream().mapToDouble(Scenario::weight).sum();
  }
}
