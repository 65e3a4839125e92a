package org.coppice.io.scenarios;

import com.google.common.primitives.ImmutableIntArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.io.common.Warnings;
import org.coppice.io.scenarios.NodeProblem.PathRow;
import org.coppice.io.scenarios.Study.Link;
import org.coppice.io.scenarios.Study.Scenario;
import org.coppice.io.smps.MpsFile;
import org.coppice.io.smps.MpsFile.Column;
import org.coppice.io.smps.MpsFile.Product;
import org.coppice.io.smps.MpsFile.Row;
import org.coppice.model.Relation;
import org.jspecify.annotations.Nullable;

/**
 * Cuts whole scenarios into the nodes of their tree. A row goes to the first node at which all its
 * columns are known and every scenario through that node has it.
 */
final class TreeCutter {
  private static final int UNPLACED = -1;

  /** A scenario, and how much of it the nodes so far have taken. */
  private static final class Remainder {
    final Scenario scenario;
    final MpsFile mps;

    /** Each column's number along the path. */
    final int[] numbers;

    final BitSet placedRows = new BitSet();

    Remainder(Scenario scenario) {
      this.scenario = scenario;
      mps = scenario.mps();
      numbers = new int[mps.columns().size()];
      Arrays.fill(numbers, UNPLACED);
    }

    /** Returns the rows that are left and could be placed now, by their index. */
    Map<Integer, PathRow> readyRows() {
      ImmutableIntArray known = ImmutableIntArray.copyOf(numbers);
      Map<Integer, PathRow> ready = new LinkedHashMap<>();
      for (int k = 0; k < mps.rows().size(); k++) {
        Row row = mps.rows().get(k);
        if (!placedRows.get(k) && isReady(row)) {
          ready.put(k, new PathRow(row, known));
        }
      }
      return ready;
    }

    /** A row without entries says nothing of any stage, and stays in the last. */
    private boolean isReady(Row row) {
      for (int k = 0; k < row.columns().length(); k++) {
        if (numbers[row.columns().get(k)] == UNPLACED) {
          return false;
        }
      }
      return !row.columns().isEmpty();
    }
  }

  /** What a row says, whatever its name. */
  private record Meaning(Map<Integer, Double> terms, Relation relation, double rhs, double range) {
    static Meaning of(PathRow placed) {
      Row row = placed.row();
      return new Meaning(placed.terms(number -> number), row.relation(), row.rhs(), row.range());
    }
  }

  private final Study study;
  private final Warnings warnings;
  private final List<List<NodeProblem>> levels = new ArrayList<>();

  private TreeCutter(Study study, Warnings warnings) {
    this.study = study;
    this.warnings = warnings;
    study.stages().forEach(stage -> levels.add(new ArrayList<>()));
  }

  /** Returns the nodes of each stage. */
  static List<List<NodeProblem>> cut(Study study, Warnings warnings) {
    TreeCutter cutter = new TreeCutter(study, warnings);
    cutter.addShared(0, null, 1, study.scenarios().stream().map(Remainder::new).toList());
    return cutter.levels;
  }

  private void addShared(
      int stage, @Nullable NodeProblem parent, double probability, List<Remainder> members) {
    MpsFile master = stage == 0 ? study.master() : null;
    Remainder first = members.get(0);
    String name = first.scenario.links().get(stage).node();
    NodeProblem node =
        new NodeProblem(name, parent, probability, master != null ? master : first.mps);
    levels.get(stage).add(node);
    shareColumns(stage, node, master, members);
    if (master != null) {
      ImmutableIntArray own = ImmutableIntArray.copyOf(IntStream.range(0, node.columns.size()));
      master.rows().forEach(row -> node.rows.add(new PathRow(row, own)));
      node.products.addAll(master.products());
      node.constant = master.constant();
    }
    shareRows(node, members);
    // The root's branches keep a sum that is not quite 1, as the scenarios of SMPS do.
    double weight = stage == 0 ? 1 : weightOf(members);
    if (stage + 2 == levels.size()) {
      members.forEach(member -> addLeaf(node, member.scenario.probability() / weight, member));
      return;
    }
    Map<String, List<Remainder>> branches = new LinkedHashMap<>();
    for (Remainder member : members) {
      String next = member.scenario.links().get(stage + 1).node();
      branches.computeIfAbsent(next, unused -> new ArrayList<>()).add(member);
    }
    for (List<Remainder> branch : branches.values()) {
      addShared(stage + 1, node, weightOf(branch) / weight, branch);
    }
  }

  private static double weightOf(List<Remainder> members) {
    return members.stream().mapToDouble(member -> member.scenario.probability()).sum();
  }

  private void shareColumns(
      int stage, NodeProblem node, @Nullable MpsFile master, List<Remainder> members) {
    List<Scenario> scenarios = members.stream().map(member -> member.scenario).toList();
    int positions = scenarios.get(0).links().get(stage).columns().length();
    for (int position = 0; position < positions; position++) {
      Column merged =
          new SharedColumn(scenarios, stage, position, warnings)
              .merge(master == null ? null : master.columns().get(position), study.costFactor());
      if (merged == null) {
        continue;
      }
      int number = node.pathWidth();
      node.columns.add(merged);
      for (Remainder member : members) {
        int column = member.scenario.links().get(stage).columns().get(position);
        if (column != Link.ABSENT) {
          member.numbers[column] = number;
        }
      }
    }
  }

  private static void shareRows(NodeProblem node, List<Remainder> members) {
    Set<Meaning> common = meanings(members.get(0));
    for (int k = 1; k < members.size() && !common.isEmpty(); k++) {
      common.retainAll(meanings(members.get(k)));
    }
    for (int k = 0; k < members.size() && !common.isEmpty(); k++) {
      for (Map.Entry<Integer, PathRow> ready : members.get(k).readyRows().entrySet()) {
        if (common.contains(Meaning.of(ready.getValue()))) {
          members.get(k).placedRows.set(ready.getKey());
          if (k == 0) {
            node.rows.add(ready.getValue());
          }
        }
      }
    }
  }

  private static Set<Meaning> meanings(Remainder member) {
    Set<Meaning> meanings = new HashSet<>();
    member.readyRows().values().forEach(row -> meanings.add(Meaning.of(row)));
    return meanings;
  }

  private void addLeaf(NodeProblem parent, double probability, Remainder member) {
    MpsFile mps = member.mps;
    NodeProblem leaf = new NodeProblem(member.scenario.name(), parent, probability, mps);
    levels.get(levels.size() - 1).add(leaf);
    double factor = study.costFactor();
    int number = parent.pathWidth();
    for (int k = 0; k < member.numbers.length; k++) {
      if (member.numbers[k] == UNPLACED) {
        member.numbers[k] = number++;
        Column own = mps.columns().get(k);
        leaf.columns.add(own.withCost(factor * own.cost()));
      }
    }
    ImmutableIntArray numbers = ImmutableIntArray.copyOf(member.numbers);
    for (int k = 0; k < mps.rows().size(); k++) {
      if (!member.placedRows.get(k)) {
        leaf.rows.add(new PathRow(mps.rows().get(k), numbers));
      }
    }
    for (Product term : mps.products()) {
      leaf.products.add(
          new Product(
              numbers.get(term.first()), numbers.get(term.second()), factor * term.value()));
    }
    leaf.constant = factor * mps.constant();
  }
}
