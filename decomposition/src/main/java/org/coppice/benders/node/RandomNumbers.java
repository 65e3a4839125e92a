package org.coppice.benders.node;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.layout.Branch;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.simplex.Matrix;
import org.coppice.simplex.Sweep;

/** Tabulates the numbers in which a branch's outcomes differ, for a {@link Sweep}. */
final class RandomNumbers {
  private final ScaledProgram scaled;
  private final Block block;
  private final Matrix state;
  private final List<Sweep.Slot> slots = new ArrayList<>();

  /** For each slot of a matrix entry, where that is in the block. */
  private final IntArrayList entries = new IntArrayList();

  private RandomNumbers(ScaledProgram scaled, Block block, Matrix state) {
    this.scaled = scaled;
    this.block = block;
    this.state = state;
  }

  /**
   * Returns the table.
   *
   * @param first the block of the branch's first outcome
   * @param state its entries in the state's columns
   */
  static Sweep.Outcomes of(
      ScaledProgram scaled, Branch branch, Block first, Matrix state, long spareBytes) {
    if (branch.size() == 1) {
      return new Sweep.Outcomes(List.of(), new double[0], branch.weights(), 0);
    }
    RandomNumbers table = new RandomNumbers(scaled, new Block(first), state);
    for (Parameter parameter : scaled.program().stage(branch.stage()).randomParameters()) {
      table.addSlots(parameter);
    }
    double[] numbers = new double[branch.size() * table.slots.size()];
    List<Outcome> applied = List.of(branch.outcome(0));
    for (int k = 0; k < branch.size(); k++) {
      for (Outcome part : applied) {
        scaled.revert(table.block, part);
      }
      applied = parts(branch.nodes()[k], branch.numbers()[k]);
      for (Outcome part : applied) {
        scaled.apply(table.block, part);
      }
      for (int s = 0; s < table.slots.size(); s++) {
        numbers[k * table.slots.size() + s] = table.read(s);
      }
    }
    return new Sweep.Outcomes(table.slots, numbers, branch.weights(), spareBytes);
  }

  /** Returns the parts of {@link Node#outcome} in order. Merging them costs more than an LP. */
  private static List<Outcome> parts(Node node, int number) {
    Outcome[] parts = new Outcome[1 + node.distributions().size()];
    parts[0] = node.data();
    int rest = number;
    for (int k = parts.length - 1; k > 0; k--) {
      List<Outcome> outcomes = ((DiscreteDistribution) node.distributions().get(k - 1)).outcomes();
      parts[k] = outcomes.get(rest % outcomes.size());
      rest /= outcomes.size();
    }
    return Arrays.asList(parts);
  }

  private void addSlots(Parameter parameter) {
    switch (parameter.kind()) {
      case RHS, RANGE -> {
        add(Sweep.Kind.LOWER_BOUND, block.columns() + parameter.constraint().index());
        add(Sweep.Kind.UPPER_BOUND, block.columns() + parameter.constraint().index());
      }
      case LOWER_BOUND -> add(Sweep.Kind.LOWER_BOUND, parameter.variable().index());
      case UPPER_BOUND -> add(Sweep.Kind.UPPER_BOUND, parameter.variable().index());
      case COST -> add(Sweep.Kind.COST, parameter.variable().index());
      case CONSTANT -> add(Sweep.Kind.CONSTANT, 0);
      case COEFFICIENT -> {
        int row = parameter.constraint().index();
        int entry = scaled.entryOf(parameter);
        slots.add(
            block.column[entry] >= 0
                ? new Sweep.Slot(Sweep.Kind.OWN_ENTRY, row, block.column[entry])
                : new Sweep.Slot(
                    Sweep.Kind.STATE_ENTRY, row, state.start()[row] + entry - block.rowStart[row]));
        entries.add(entry);
      }
    }
  }

  private void add(Sweep.Kind kind, int index) {
    slots.add(new Sweep.Slot(kind, index, 0));
    entries.add(0);
  }

  private double read(int s) {
    int index = slots.get(s).index();
    int row = index - block.columns();
    return switch (slots.get(s).kind()) {
      case LOWER_BOUND -> row < 0 ? block.lower[index] : block.rowLower(row, 0);
      case UPPER_BOUND -> row < 0 ? block.upper[index] : block.rowUpper(row, 0);
      case COST -> block.cost[index];
      case OWN_ENTRY, STATE_ENTRY -> block.value[entries.getInt(s)];
      case CONSTANT -> block.constant;
    };
  }
}
