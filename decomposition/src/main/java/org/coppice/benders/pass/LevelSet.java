package org.coppice.benders.pass;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Future;
import org.coppice.internal.Block;
import org.coppice.internal.InteriorPoint;
import org.coppice.lp.LinearProgram;
import org.jspecify.annotations.Nullable;

/** The first-stage decisions for which the cuts promise a cost of at most some level. */
record LevelSet(Block block, Future future, CutStore cuts, double level) {
  /** Returns the state that a decision well inside the set leads to, or null if none is found. */
  double @Nullable [] interiorState(BooleanSupplier stop) {
    double[] point = InteriorPoint.of(write(), stop);
    return point == null
        ? null
        : Arrays.stream(block.outgoing).mapToDouble(j -> point[j]).toArray();
  }

  private LinearProgram write() {
    LinearProgram.Builder lp = block.toLinearProgram(new double[0], 0);
    for (int g = 0; g < future.groups().length; g++) {
      int value = lp.addColumn(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      addRows(lp, cuts.optimality(future.groups()[g]), value);
      addRows(lp, cuts.feasibility(future.groups()[g]), value);
    }
    for (int j = 0; j < lp.columnCount(); j++) {
      double cost = j < block.columns() ? block.cost[j] : future.weights()[j - block.columns()];
      if (cost != 0) {
        lp.addEntry(j, cost);
      }
    }
    lp.endRow(Double.NEGATIVE_INFINITY, level - block.constant);
    return lp.build();
  }

  private void addRows(LinearProgram.Builder lp, CutList list, int valueColumn) {
    for (int member = 0; member < list.poolSize(); member++) {
      list.get(list.positionOf(member)).addRowTo(lp, block.outgoing, valueColumn);
    }
  }
}
