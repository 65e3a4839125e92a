package org.coppice.benders.node;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.coppice.benders.layout.Branch;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.simplex.Sweep;
import org.coppice.support.MixedRadix;
import org.jspecify.annotations.Nullable;

/** Tabulates the numbers in which a branch's outcomes differ, for a {@link Sweep}. */
final class RandomNumbers {
  private final ScaledProgram scaled;
  private final Block block;
  private final SweptStage stage;
  private final List<Sweep.Slot> slots = new ArrayList<>();

  /** For each slot, what reads its number from the block. */
  private final List<DoubleSupplier> readers = new ArrayList<>();

  private RandomNumbers(ScaledProgram scaled, Block block, SweptStage stage) {
    this.scaled = scaled;
    this.block = block;
    this.stage = stage;
  }

  /**
   * Returns the table.
   *
   * @param block that of the branch's first outcome. It ends up with the last.
   */
  static Sweep.Outcomes of(
      ScaledProgram scaled, Branch branch, Block block, SweptStage stage, long spareBytes) {
    if (branch.size() == 1) {
      return new Sweep.Outcomes(List.of(), new double[0], branch.weights(), 0);
    }
    RandomNumbers table = new RandomNumbers(scaled, block, stage);
    for (Parameter parameter : scaled.randomParameters(branch.stage())) {
      table.addSlots(parameter);
    }
    double[] numbers = new double[branch.size() * table.slots.size()];
    List<Outcome> applied = List.of(branch.outcome(0));
    for (int k = 0; k < branch.size(); k++) {
      for (Outcome part : applied) {
        scaled.revert(block, part);
      }
      applied = parts(branch.nodes()[k], branch.numbers()[k]);
      for (Outcome part : applied) {
        scaled.apply(block, part);
      }
      for (int s = 0; s < table.slots.size(); s++) {
        numbers[k * table.slots.size() + s] = table.readers.get(s).getAsDouble();
      }
    }
    return new Sweep.Outcomes(table.slots, numbers, branch.weights(), spareBytes);
  }

  /** Returns the parts of {@link Node#outcome} in order. Merging them costs more than an LP. */
  private static List<Outcome> parts(Node node, int number) {
    List<List<Outcome>> options =
        Lists.transform(node.distributions(), each -> ((DiscreteDistribution) each).outcomes());
    int[] choices = MixedRadix.digits(number, options.size(), k -> options.get(k).size());
    Outcome[] parts = new Outcome[1 + choices.length];
    Arrays.setAll(parts, k -> k == 0 ? node.data() : options.get(k - 1).get(choices[k - 1]));
    return Arrays.asList(parts);
  }

  private void addSlots(Parameter parameter) {
    switch (parameter.kind()) {
      case RHS, RANGE -> {
        int row = scaled.rowOf(parameter.constraint());
        add(stage.rowBound(Sweep.Kind.LOWER_BOUND, row), () -> block.rowLower(row, 0));
        add(stage.rowBound(Sweep.Kind.UPPER_BOUND, row), () -> block.rowUpper(row, 0));
      }
      case LOWER_BOUND -> {
        int j = scaled.columnOf(parameter.variable());
        add(stage.columnBound(Sweep.Kind.LOWER_BOUND, j), () -> block.lower[j]);
      }
      case UPPER_BOUND -> {
        int j = scaled.columnOf(parameter.variable());
        add(stage.columnBound(Sweep.Kind.UPPER_BOUND, j), () -> block.upper[j]);
      }
      case COST -> {
        int j = scaled.columnOf(parameter.variable());
        add(stage.cost(j), () -> block.cost[j]);
      }
      case CONSTANT -> add(stage.constant(), () -> block.constant);
      case COEFFICIENT -> {
        int entry = scaled.entryOf(parameter);
        add(stage.entry(scaled.rowOf(parameter.constraint()), entry), () -> block.value[entry]);
      }
    }
  }

  private void add(Sweep.@Nullable Slot slot, DoubleSupplier reader) {
    if (slot != null) {
      slots.add(slot);
      readers.add(reader);
    }
  }
}
