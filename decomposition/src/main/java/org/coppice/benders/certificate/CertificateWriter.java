package org.coppice.benders.certificate;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntRBTreeMap;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.coppice.benders.certificate.CertifyingPass.Root;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.Multipliers;
import org.coppice.benders.pass.Derivations;
import org.coppice.benders.pass.Derivations.Derivation;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Writes the format of {@code docs/certificates.md}, in the program's units. It leaves out the cuts
 * that the bound does not rest on, and gives each node its own copy of those that nodes share.
 */
public final class CertificateWriter {
  /** One outcome of a node. */
  private record Child(Node node, int outcome) {}

  /** The same multipliers mean other things at another node, and without costs. */
  private record Use(int node, Multipliers multipliers, boolean feasibility) {}

  private final Writer out;
  private final ScaledProgram scaled;
  private final StochasticProgram program;
  private final Layout layout;
  private final Derivations derivations;
  private final double cost;
  private final StringBuilder line = new StringBuilder();

  /** For each node, the keys of its cuts that are needed, and their numbers once written. */
  private final List<Long2IntMap> needed = new ArrayList<>();

  private final Map<Use, Integer> numbers = new HashMap<>();
  private int multiplierCount;
  private int cutCount;
  private int feasibilityCount;

  public CertificateWriter(CertifyingPass pass, Writer out) {
    this.out = out;
    scaled = pass.engine.job().scaled();
    program = scaled.program();
    layout = pass.engine.job().layout();
    derivations = pass.derivations;
    cost = Math.abs(scaled.scaling().cost());
    program.nodes().forEach(node -> needed.add(new Long2IntRBTreeMap()));
  }

  /**
   * Writes a whole certificate.
   *
   * @param excess scaled: by how much the multipliers prove more than is to be stated
   * @param plan null if there is none to write
   */
  public void write(Status status, Root root, double excess, @Nullable NodeSolution plan)
      throws IOException {
    out.write("coppice-certificate 1\nstatus " + status.name().toLowerCase(Locale.ROOT) + "\n");
    need(program.root(), root.multipliers());
    program.nodes().forEach(this::passNeedsOn);
    int stage = -1;
    for (Node node : Lists.reverse(program.nodes())) {
      if (node.stage() != stage) {
        stage = node.stage();
        numbers.clear();
      }
      double mass = Arrays.stream(layout.futureOf(node).weights()).sum();
      writeCuts(node, stage == 0 ? excess / mass : 0);
    }
    boolean infeasible = root.bound() == Double.POSITIVE_INFINITY;
    int number = numberOf(new Use(0, root.multipliers(), infeasible));
    out.write((infeasible ? "infeasible " : "bound ") + number + "\n");
    if (plan != null) {
      writePlan(plan);
    }
    out.write("end\n");
  }

  private void need(Node node, Multipliers multipliers) {
    for (long key : multipliers.keys()) {
      if (key < 0) {
        needed.get(node.index()).put(~key, -1);
      }
    }
  }

  private void passNeedsOn(Node node) {
    List<Child> children = childrenOf(node);
    for (long key : needed.get(node.index()).keySet()) {
      int child = firstChild(node, key);
      for (Multipliers multipliers : derivationOf(node, key).multipliers()) {
        if (multipliers != null) {
          need(children.get(child).node, multipliers);
        }
        child++;
      }
    }
  }

  private void writeCuts(Node node, double excess) throws IOException {
    int[] ends = layout.shape().groupEnds()[node.index()];
    if (ends.length > 1 && !needed.get(node.index()).isEmpty()) {
      line.append("parts ").append(node.index());
      Arrays.stream(ends).forEach(end -> line.append(' ').append(end));
      endLine();
    }
    List<Child> children = childrenOf(node);
    for (Long2IntMap.Entry entry : needed.get(node.index()).long2IntEntrySet()) {
      long key = entry.getLongKey();
      Derivation derivation = derivationOf(node, key);
      boolean feasibility = derivation.cut().feasibility();
      int first = firstChild(node, key);
      IntArrayList proofs = new IntArrayList();
      for (Multipliers own : derivation.multipliers()) {
        int target = children.get(first + proofs.size()).node.index();
        proofs.add(own == null ? -1 : numberOf(new Use(target, own, feasibility)));
      }
      if (feasibility) {
        Child child = children.get(first);
        line.append("feasibility ").append(child.node.index()).append(' ').append(child.outcome);
      } else {
        line.append("cut ").append(node.index()).append(' ').append(Multipliers.groupOf(key));
      }
      append(derivation.cut(), node.stage() + 1, feasibility ? 0 : excess);
      line.append(" by");
      proofs.forEach((int proof) -> line.append(' ').append(proof < 0 ? "-" : proof));
      if (!feasibility && !program.risk(node).equals(RiskMeasure.expectation())) {
        line.append(" order");
        Arrays.stream(derivation.worstFirst()).forEach(child -> line.append(' ').append(child));
      }
      endLine();
      entry.setValue(feasibility ? feasibilityCount++ : cutCount++);
    }
  }

  private void append(Cut cut, int stage, double excess) {
    double unit = cut.feasibility() ? 1 : cost;
    append((cut.intercept() - excess) / unit);
    List<Variable> state = scaled.incomingState(stage);
    for (int k = 0; k < state.size(); k++) {
      if (cut.slope()[k] != 0) {
        line.append(' ').append(k);
        append(cut.slope()[k] / (unit * scaled.scaling().column(state.get(k))));
      }
    }
  }

  /** Returns the number of a record of multipliers, which is written unless it has been. */
  private int numberOf(Use use) throws IOException {
    Integer known = numbers.putIfAbsent(use, multiplierCount);
    if (known != null) {
      return known;
    }
    double unit = use.feasibility ? 1 : cost;
    List<Constraint> rows = program.stage(program.nodes().get(use.node).stage()).constraints();
    line.append("multipliers");
    for (int k = 0; k < use.multipliers.keys().length; k++) {
      long key = use.multipliers.keys()[k];
      double value = use.multipliers.values()[k];
      if (key < 0) {
        boolean feasibility = Multipliers.isFeasibility(~key);
        line.append(feasibility ? " f" : " c").append(needed.get(use.node).get(~key));
        append(feasibility ? value / unit : value);
      } else if (key < rows.size()) {
        // The rows after these only copy states, which the checker passes through by itself.
        line.append(" r").append(key);
        append(value * scaled.scaling().row(rows.get((int) key)) / unit);
      }
    }
    endLine();
    return multiplierCount++;
  }

  private void writePlan(NodeSolution root) throws IOException {
    Deque<NodeSolution> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      NodeSolution at = open.pop();
      line.append("decision");
      for (Variable variable : program.stage(at.node().stage()).variables()) {
        double value = at.value(variable);
        if (value != 0) {
          line.append(' ').append(variable.index());
          append(value);
        }
      }
      endLine();
      Lists.reverse(at.children()).forEach(open::push);
    }
  }

  private Derivation derivationOf(Node node, long key) {
    return derivations.of(
        layout.futureOf(node).groups()[Multipliers.groupOf(key)],
        Multipliers.positionOf(key),
        Multipliers.isFeasibility(key));
  }

  /** Returns the first of a node's children that has multipliers in one of its cuts. */
  private int firstChild(Node node, long key) {
    int group = Multipliers.groupOf(key);
    int before = group == 0 ? 0 : layout.shape().groupEnds()[node.index()][group - 1];
    return before + derivationOf(node, key).first();
  }

  private static List<Child> childrenOf(Node node) {
    List<Child> children = new ArrayList<>();
    for (Transition arc : node.transitions()) {
      for (int outcome = 0; outcome < arc.target().outcomeCount(); outcome++) {
        children.add(new Child(arc.target(), outcome));
      }
    }
    return children;
  }

  private void append(double number) {
    line.append(' ').append(NumberOutput.toString(number, true));
  }

  private void endLine() throws IOException {
    out.append(line.append('\n'));
    line.setLength(0);
  }
}
