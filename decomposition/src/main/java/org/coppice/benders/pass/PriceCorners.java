package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.StateKeys;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.model.Variable;
import org.coppice.reformulation.Saddle;

/**
 * Trial states whose prices lie at a corner of their box. Saddle cuts are interpolated between the
 * prices at which they were made, and beyond those only a Lipschitz constant holds them up. Paths
 * seldom go far enough out, so without corners that loss would recur in every stage.
 */
public final class PriceCorners {
  /** A corner lies at most this many times as far out as the state that it is made from. */
  private static final double FURTHEST = 0x1p10;

  private static final double[] NO_VALUES = {};

  private final ScaledProgram scaled;
  private final Map<Integer, List<Saddle>> byNextStage = new HashMap<>();

  public PriceCorners(ScaledProgram scaled, List<Saddle> saddles) {
    this.scaled = scaled;
    for (Saddle saddle : saddles) {
      byNextStage
          .computeIfAbsent(saddle.slope().stage() + 1, unused -> new ArrayList<>())
          .add(saddle);
    }
  }

  /** Returns how many of the states of a pass's stage are to be moved to a corner too. */
  int count(int stage, int states) {
    return byNextStage.containsKey(stage) ? (int) Math.ceil(Math.sqrt(states)) : 0;
  }

  /** Returns a state with its prices at a random corner, and the slopes that hold beyond that. */
  Evaluation.Exit draw(int stage, double[] state, UniformRandomProvider random) {
    List<Variable> variables = scaled.incomingState(stage);
    Scaling scaling = scaled.scaling();
    double[] moved = state.clone();
    for (Saddle saddle : byNextStage.getOrDefault(stage, List.of())) {
      int k = variables.indexOf(saddle.price());
      boolean high = random.nextBoolean();
      double end =
          (high ? saddle.box().upper() : saddle.box().lower()) / scaling.column(saddle.price());
      double reach = FURTHEST * (1 + Math.abs(state[k]));
      moved[k] = Math.max(-reach, Math.min(reach, end));
      Variable slope = saddle.slope();
      moved[variables.indexOf(slope)] =
          (high == scaling.cost() > 0 ? slope.lowerBound() : slope.upperBound())
              / scaling.column(slope);
    }
    return new Evaluation.Exit(moved, StateKeys.of(moved), NO_VALUES);
  }
}
