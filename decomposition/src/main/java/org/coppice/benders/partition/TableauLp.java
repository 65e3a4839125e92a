package org.coppice.benders.partition;

import org.coppice.benders.integer.work.Question;
import org.coppice.simplex.Screen;
import org.coppice.simplex.Tableau;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/** Solves a small stage on a {@link Tableau}, and declines unless the answer is certified. */
final class TableauLp implements StageLp {
  private static final long WORK_PER_SOLVE = 10_000;
  private static final long WORK_PER_CUT = 10;

  private final ReducedStage stage;
  private final RandomRows rows;
  private final FutureCuts cuts;
  private final Tableau tableau;
  private final TableauCheck check;

  TableauLp(ReducedStage stage, RandomRows rows, FutureCuts cuts) {
    this.stage = stage;
    this.rows = rows;
    this.cuts = cuts;
    tableau = new Tableau(stage.form, cuts.screen);
    check = new TableauCheck(stage, tableau);
  }

  @Override
  public Answer solve(Question question) {
    Optimum optimum = attempt(question);
    WorkMeter.add(WORK_PER_SOLVE + stage.form.entries().length + WORK_PER_CUT * cuts.screen.size());
    return optimum != null && cuts.admits(optimum.outgoing()) ? optimum : new Declined();
  }

  private @Nullable Optimum attempt(Question question) {
    double[] sides = rows.sides(question.state(), question.outcome());
    double[] start = stage.solveEquations(sides);
    double[] outgoing = outgoing(start);
    int variables = stage.form.variables();
    double[] point = new double[variables + outgoing.length];
    for (int j = 0; j < start.length; j++) {
      if (stage.inTableau[j] >= 0) {
        point[stage.inTableau[j]] = start[j];
      }
    }
    System.arraycopy(outgoing, 0, point, variables, outgoing.length);
    long shelves =
        question.purpose() == Purpose.DECISION ? Screen.ALL_SHELVES : shelvesFor(outgoing);
    if (!tableau.solve(point, shelves, question.accuracy().cutTolerance(), question.hints())) {

      return null;
    }

    double[] primal = check.primal(sides, start);
    if (primal == null) {

      return null;
    }
    boolean wantsDual = question.purpose() == Purpose.DUAL;
    Dual dual = wantsDual ? check.dual(rows, question, primal) : null;
    return wantsDual && dual == null
        ? null
        : new Optimum(
            stage.block.costOf(primal),
            outgoing(primal),
            tableau.value(variables - 1),
            tableau.resting(),
            dual);
  }

  /** A switch that the LP is yet to set may take any value. */
  private long shelvesFor(double[] outgoing) {
    double[] known = outgoing.clone();
    for (int k = 0; k < known.length; k++) {
      known[k] = stage.form.outgoing()[k] < 0 ? known[k] : Double.NaN;
    }
    return cuts.usual.shelvesFor(known);
  }

  private double[] outgoing(double[] values) {
    double[] state = new double[stage.block.outgoing.length];
    for (int k = 0; k < state.length; k++) {
      state[k] = values[stage.block.outgoing[k]];
    }
    return state;
  }

  @Override
  public void close() {
    tableau.close();
  }
}
