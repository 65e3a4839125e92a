package org.coppice.io.smps;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Place;
import org.coppice.io.common.UniqueNames;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;

/** Adds a node for each combination that independent graphs of {@link Branch} can reach. */
final class BranchProduct {
  private final Templates templates;
  private final Place file;
  private final Budget budget = new Budget();
  private UniqueNames names = new UniqueNames();

  BranchProduct(Templates templates, Place file) {
    this.templates = templates;
    this.file = file;
  }

  void addNodes(List<Branch> roots) {
    Map<List<Branch>, NodeBuilder> level = Map.of(roots, node(0, roots));
    for (int stage = 1; stage < templates.stageCount(); stage++) {
      Map<List<Branch>, NodeBuilder> next = new LinkedHashMap<>();
      names = new UniqueNames();
      for (Map.Entry<List<Branch>, NodeBuilder> source : level.entrySet()) {
        addSuccessors(source.getKey(), source.getValue(), stage, next);
      }
      level = next;
    }
  }

  private void addSuccessors(
      List<Branch> from, NodeBuilder source, int stage, Map<List<Branch>, NodeBuilder> next) {
    double count = 1;
    for (Branch branch : from) {
      count *= branch.arcs.size();
    }
    budget.spendNodes(count, file);
    budget.spendValues(count * from.size(), file);
    for (int combination = 0; combination < count; combination++) {
      List<Branch> to = new ArrayList<>(from.size());
      double probability = 1;
      int rest = combination;
      for (Branch branch : from) {
        Branch.Arc arc = branch.arcs.get(rest % branch.arcs.size());
        rest /= branch.arcs.size();
        to.add(arc.target());
        probability *= arc.probability();
      }
      source.addTransition(next.computeIfAbsent(to, key -> node(stage, key)), probability);
    }
  }

  private NodeBuilder node(int stage, List<Branch> branches) {
    Outcome data = Outcome.none();
    StringBuilder name = new StringBuilder();
    for (Branch branch : branches) {
      data = data.and(branch.data);
      name.append(name.isEmpty() || branch.name.isEmpty() ? "" : "/").append(branch.name);
    }
    if (branches.size() > 1) {
      budget.spendValues(data.size(), file);
    }
    if (name.isEmpty() || stage == 0) {
      name.replace(0, name.length(), templates.periods.names.get(stage));
    }
    return templates.program.stage(stage).addNode(names.claim(name.toString()), data);
  }
}
