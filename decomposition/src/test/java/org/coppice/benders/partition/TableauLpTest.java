package org.coppice.benders.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Declined;
import org.coppice.benders.partition.StageLp.Optimum;
import org.coppice.benders.partition.StageLp.Purpose;
import org.coppice.benders.partition.StageLp.Question;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpBackend;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;

/** A tableau's answers against those of HiGHS, on random stages with random cuts. */
class TableauLpTest {
  private static final double FLOOR = -3;

  private int feasible;
  private int answered;

  @Test
  void agreesWithHighsAndSeldomDeclines() {
    for (long seed = 0; seed < 80; seed++) {
      check(seed);
    }
    assertThat(feasible).isGreaterThan(500);
    assertThat(answered).isGreaterThan(feasible * 95 / 100);
  }

  private void check(long seed) {
    StochasticProgram program = SwitchPrograms.of(seed, seed % 2 == 0);
    NodeJob job =
        new NodeJob(
            program,
            Scaling.of(program),
            ScaledProgram.Form.ORIGINAL,
            Shape.partitioned(program),
            Set.of(),
            CutSelection.all(),
            LpBackend.highs());
    NodeContext context = job.newContext(() -> false);
    SplittableRandom random = new SplittableRandom(seed);
    try (WorkerStage desk = new WorkerStage(context, job.layout(), program.nodes().get(2), FLOOR)) {
      int dimension = desk.rows.base.outgoing.length;
      for (int k = random.nextInt(100); k > 0; k--) {
        double[] slope = random.doubles(dimension, -0.3, 0.3).toArray();
        desk.future().add(new Cut(random.nextDouble(-4, -2), slope, false), 0);
      }
      ReducedStage reduced = new ReducedStage(desk.rows.base, 1, FLOOR);
      try (StageLp quick = new TableauLp(reduced, desk.rows, desk.future());
          StageLp highs = desk.newGeneralLp()) {
        compare(desk.rows, quick, highs, random);
      }
    } finally {
      context.solvers().close();
    }
  }

  /** Each dual must reach its own LP's value, and pass none at a later state and outcome. */
  private void compare(RandomRows rows, StageLp quick, StageLp highs, SplittableRandom random) {
    List<Dual> duals = new ArrayList<>();
    for (int k = 0; k < 10; k++) {
      double[] state = random.doubles(rows.base.incoming, -1, 2).toArray();
      double[] outcome = rows.outcome(Proposal.plain(rows).draw(random));
      Question question = new Question(state, outcome, Purpose.DUAL, Accuracy.FULL, new int[0]);
      Answer answer = quick.solve(question);
      if (!(highs.solve(question) instanceof Optimum expected)) {
        assertThat(answer).isInstanceOf(Declined.class);
        continue;
      }
      feasible++;
      double value = expected.cost() + expected.future();
      double error = 1e-6 * (1 + Math.abs(value));
      double[] shifts = rows.shifts(0, outcome, rows.multiplied(state));
      if (answer instanceof Optimum optimum) {
        answered++;
        assertThat(optimum.cost() + optimum.future()).isCloseTo(value, within(error));
        assertThat(optimum.dual().valueAt(state, shifts)).isCloseTo(value, within(error));
        duals.add(optimum.dual());
      }
      duals.forEach(dual -> assertThat(dual.valueAt(state, shifts)).isLessThan(value + error));
    }
  }
}
