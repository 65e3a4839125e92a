package org.coppice.benders.integer;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.integer.work.Answer;
import org.coppice.benders.integer.work.Inquiry;
import org.coppice.benders.integer.work.Site;
import org.coppice.benders.layout.Group;
import org.coppice.internal.Risk;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Tolerances;

/** Combines the answers of a group's branches under its risk measure, and stores what is new. */
final class GroupCuts {
  private final ScaledProgram scaled;
  private final Knowledge knowledge;
  private final FutureValues values;
  private final AffineTable.Scan scan = new AffineTable.Scan();

  GroupCuts(ScaledProgram scaled, Knowledge knowledge) {
    this.scaled = scaled;
    this.knowledge = knowledge;
    values = knowledge.values;
  }

  /** Returns the measure of the branches' costs. An infinite cost decides it. */
  double measure(Group group, double[] costs) {
    double most = Arrays.stream(costs).max().orElseThrow();
    double least = Arrays.stream(costs).min().orElseThrow();
    if (most == Double.POSITIVE_INFINITY) {
      return most;
    }
    return Double.isFinite(least)
        ? Risk.of(scaled, group.risk()).value(group.weights(), costs)
        : least;
  }

  /** Returns how far a group's decided value lies above all of its cuts. */
  double shortfall(Group group, Site site, Inquiry.Answers decided) {
    Cell cell = values.cell(group.stage(), site.cell());
    double value = lowerValue(group, decided.of(group, site));
    double known =
        values.violation(group, cell, site.state(), scan) > Tolerances.LP
            ? Double.POSITIVE_INFINITY
            : Math.max(
                values.affineValue(group, cell, site.state(), scan),
                values.pointValue(group, site.state()));
    return value > known ? value * (1 - Math.copySign(Tolerances.RELATIVE_GAIN, value)) - known : 0;
  }

  /** Stores a group's decided value as a point cut, unless the other cuts have reached it. */
  void addPoint(Group group, Site site, Inquiry.Answers decided, double tolerance) {
    if (shortfall(group, site, decided) > tolerance) {
      double value = lowerValue(group, decided.of(group, site));
      knowledge.add(new Finding.PointCut(group.id(), site.state(), value));
    }
  }

  /**
   * Stores the cuts that a group's answers make, and returns whether any was new.
   *
   * @param cell the cell on which they hold
   */
  boolean add(Group group, Site site, int cell, Inquiry.Answers all, double tolerance) {
    List<Answer> answers = all.of(group, site);
    Cell around = values.cell(group.stage(), site.cell());
    double[] state = site.state();
    int version = values.version();
    for (Answer answer : answers) {
      Cut cut = answer.feasible() || answer.value() <= 0 ? null : feasibilityCut(state, answer);
      if (cut != null
          && cut.valueAt(state)
              > Math.max(Tolerances.LP, 1.01 * values.violation(group, around, state, scan))) {
        store(group, cell, cut, all);
      }
    }
    if (Double.isFinite(lowerValue(group, answers))) {
      Cut cut = optimalityCut(group, state, answers);
      if (cut.valueAt(state) - cut.roundingAt(state) - tolerance
          > values.affineValue(group, around, state, scan)) {
        store(group, cell, cut, all);
      }
    }
    return values.version() > version;
  }

  private void store(Group group, int cell, Cut cut, Inquiry.Answers source) {
    // Before the last stage even an LP's cut rests on later cuts, which may be findings.
    boolean last = Arrays.stream(group.branches()).allMatch(branch -> branch.future().isEnd());
    if (last && source.areLinear()) {
      knowledge.addOrdinary(new CutStore.Entry(group.id(), cut));
    } else {
      knowledge.add(new Finding.CellCut(group.id(), cell, cut));
    }
  }

  private double lowerValue(Group group, List<Answer> answers) {
    return measure(
        group,
        answers.stream()
            .mapToDouble(answer -> answer.feasible() ? answer.value() : Double.POSITIVE_INFINITY)
            .toArray());
  }

  private Cut optimalityCut(Group group, double[] state, List<Answer> answers) {
    double[] costs = answers.stream().mapToDouble(Answer::value).toArray();
    Risk.Weighting weighting = Risk.of(scaled, group.risk()).weigh(group.weights(), costs);
    double[] slope = new double[state.length];
    double size = 0;
    for (int b = 0; b < costs.length; b++) {
      size += weighting.weights()[b] * Math.abs(costs[b]);
      for (int k = 0; k < slope.length; k++) {
        slope[k] += weighting.weights()[b] * answers.get(b).slope()[k];
      }
    }
    return Cut.safelyBelow(state, weighting.value(costs), size, slope, false);
  }

  private static Cut feasibilityCut(double[] state, Answer answer) {
    double steepest = Arrays.stream(answer.slope()).map(Math::abs).max().orElse(0);
    double norm = steepest > Tolerances.SLOPE_NOISE ? steepest : Math.max(1, answer.value());
    double[] slope = Arrays.stream(answer.slope()).map(entry -> entry / norm).toArray();
    return Cut.safelyBelow(state, answer.value() / norm, answer.value() / norm, slope, true);
  }
}
