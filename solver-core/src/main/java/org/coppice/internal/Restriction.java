package org.coppice.internal;

import java.util.Arrays;
import java.util.BitSet;
import org.coppice.model.Constraint;
import org.coppice.model.Parameter;
import org.coppice.model.Variable;

/** The columns and rows of a stage that a {@link ScaledProgram} keeps, and the costs it bears. */
public final class Restriction {
  final int stage;
  private final int[] columns;
  private final int[] rows;
  private final BitSet costless;
  private final boolean bearsConstant;

  /**
   * Keeps some columns and rows, both ascending. The rows must have no other columns of the stage.
   *
   * @param costless the columns whose costs another part of the stage bears
   */
  public Restriction(int stage, int[] columns, int[] rows, BitSet costless, boolean bearsConstant) {
    this.stage = stage;
    this.columns = columns;
    this.rows = rows;
    this.costless = costless;
    this.bearsConstant = bearsConstant;
  }

  /** Returns a column's position among those kept; negative if it is left out. */
  int column(int index) {
    return Arrays.binarySearch(columns, index);
  }

  int row(int index) {
    return Arrays.binarySearch(rows, index);
  }

  boolean keeps(Variable variable) {
    return variable.stage() != stage || column(variable.index()) >= 0;
  }

  boolean keeps(Constraint constraint) {
    return constraint.stage() != stage || row(constraint.index()) >= 0;
  }

  boolean keeps(Parameter parameter) {
    return parameter.stage() != stage
        || switch (parameter.kind()) {
          case RHS, RANGE -> keeps(parameter.constraint());
          case COEFFICIENT -> keeps(parameter.constraint()) && keeps(parameter.variable());
          case COST -> keeps(parameter.variable()) && !costless.get(parameter.variable().index());
          case LOWER_BOUND, UPPER_BOUND -> keeps(parameter.variable());
          case CONSTANT -> bearsConstant;
        };
  }
}
