package org.coppice.benders.integer.tender;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2DoubleAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.coppice.benders.presolve.Reduction;
import org.coppice.internal.Block;
import org.jspecify.annotations.Nullable;

/** A block in one outcome, with its determined columns written in terms of the state. */
final class Substitution {
  /** A constant, and a multiple of a tender unless the state plays no part. */
  record Sum(double constant, double multiple, @Nullable Tender tender) {}

  final Block block;

  /** By column; null for a decided one. */
  private final @Nullable Sum[] determined;

  Substitution(Block block, Reduction reduction) {
    this.block = block;
    determined = new Sum[block.columns()];
    for (Reduction.Pivot pivot : reduction.determined()) {
      if (pivot.row() < 0) {
        determined[pivot.column()] =
            new Sum(Reduction.restingValue(block, pivot.column()), 0, null);
      } else {
        Sum rest = ofRow(pivot.row());
        determined[pivot.column()] =
            new Sum(
                (block.rhs[pivot.row()] - rest.constant) / pivot.value(),
                -rest.multiple / pivot.value(),
                rest.tender);
      }
    }
  }

  /** Returns the value of a determined column. */
  Sum ofColumn(int column) {
    return requireNonNull(determined[column]);
  }

  /** Returns what the state and the determined columns add to a row's left side. */
  Sum ofRow(int row) {
    Int2DoubleAVLTreeMap slope = new Int2DoubleAVLTreeMap();
    double constant = 0;
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      int j = block.column[entry];
      Sum term = j < 0 ? null : determined[j];
      if (j < 0) {
        slope.addTo(~j, block.value[entry]);
      } else if (term != null) {
        constant += block.value[entry] * term.constant;
        for (int k = 0; term.tender != null && k < term.tender.components().length; k++) {
          slope.addTo(
              term.tender.components()[k],
              block.value[entry] * term.multiple * term.tender.weights()[k]);
        }
      }
    }
    return normalised(constant, slope);
  }

  private static Sum normalised(double constant, Int2DoubleAVLTreeMap slope) {
    IntArrayList components = new IntArrayList();
    double largest = 0;
    for (Int2DoubleMap.Entry term : slope.int2DoubleEntrySet()) {
      if (term.getDoubleValue() != 0) {
        components.add(term.getIntKey());
        largest =
            Math.abs(term.getDoubleValue()) > Math.abs(largest) ? term.getDoubleValue() : largest;
      }
    }
    double[] weights = new double[components.size()];
    for (int k = 0; k < weights.length; k++) {
      weights[k] = slope.get(components.getInt(k)) / largest;
    }
    return new Sum(
        constant, largest, largest == 0 ? null : new Tender(components.toIntArray(), weights));
  }
}
