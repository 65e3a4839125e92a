package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Sampler;
import org.coppice.solver.Audit;
import org.coppice.solver.Result;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Measures with a penalty, and measures that vary over the tree, against direct calculations. */
class ConvexRiskTest {
  private static final List<Solver> SOLVERS =
      List.of(BendersSolver.create(), ExtensiveSolver.create());
  private static final double[] DEMANDS = {10, 20, 40};
  private static final double[] CHANCES = {0.45, 0.3, 0.25};

  /** Builds at 1, then twice rents at 0.75 what the demand exceeds it by. Prices are in a unit. */
  private static StochasticProgram capacity(Sense sense, double unit) {
    ProgramBuilder model =
        sense == Sense.MINIMIZE
            ? StochasticProgram.minimize("cost")
            : StochasticProgram.maximize("gain");
    Variable build = model.addStage("plan").addVariable("build", sense.sign() * unit);
    for (String name : List.of("first", "second")) {
      StageBuilder year = model.addStage(name);
      Variable rent = year.addVariable("rent", sense.sign() * 0.75 * unit);
      Constraint demand = year.addConstraint("demand", build.plus(rent).atLeast(0));
      year.addRandom(Distribution.discrete(Parameter.rhs(demand), DEMANDS, CHANCES));
    }
    return model.build();
  }

  private static double entropicRent(double built, double aversion) {
    double sum = 0;
    for (int k = 0; k < DEMANDS.length; k++) {
      sum += CHANCES[k] * Math.exp(aversion * 0.75 * Math.max(0, DEMANDS[k] - built));
    }
    return Math.log(sum) / aversion;
  }

  /** Minimises a convex function of the capacity by ternary search. */
  private static double least(DoubleUnaryOperator cost) {
    double low = 0;
    double high = 50;
    for (int step = 0; step < 200; step++) {
      double third = (high - low) / 3;
      if (cost.applyAsDouble(low + third) < cost.applyAsDouble(high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    return cost.applyAsDouble(low);
  }

  @ParameterizedTest
  @CsvSource({
    "MINIMIZE, 1, 1e-9",
    "MINIMIZE, 1, 0.02",
    "MINIMIZE, 1, 0.2",
    "MINIMIZE, 1, 10",
    "MAXIMIZE, 1, 0.2",
    "MINIMIZE, 1e6, 0.2",
    "MAXIMIZE, 1e-2, 0.3"
  })
  void entropicMatchesADirectCalculation(Sense sense, double unit, double aversion) {
    double optimum = least(built -> built + 2 * entropicRent(built, aversion));
    assertOptimum(
        capacity(sense, unit).withRisk(RiskMeasure.entropic(aversion / unit)),
        sense.sign() * unit * optimum);
  }

  @Test
  void eachStageHasItsOwnMeasure() {
    StochasticProgram program =
        capacity(Sense.MINIMIZE, 1)
            .withRiskAfter(0, RiskMeasure.entropic(0.3))
            .withRiskAfter(1, RiskMeasure.entropic(0.05));
    assertOptimum(
        program, least(built -> built + entropicRent(built, 0.3) + entropicRent(built, 0.05)));
    assertThat(program.withRisk(RiskMeasure.expectation()).isRiskNeutral()).isTrue();
  }

  @Test
  void nodesThatDifferOnlyInTheirMeasureShareNoCuts(@TempDir Path folder) throws IOException {
    ProgramBuilder model = StochasticProgram.minimize("moods");
    model.addStage("start");
    StageBuilder mood = model.addStage("mood");
    StageBuilder bill = model.addStage("bill");
    bill.addRandom(Distribution.equallyLikely(Parameter.constant(bill.index()), 0, 100));
    NodeBuilder anxious =
        mood.addNode("anxious", Outcome.none()).riskAfter(RiskMeasure.worstCase());
    model.root().addTransition(anxious, 0.25).addChild("calm", 0.75, Outcome.none());
    StochasticProgram program = model.build();
    assertOptimum(program, 0.25 * 100 + 0.75 * 50);
    assertOptimum(program.relaxed(), 0.25 * 100 + 0.75 * 50);
    assertThat(Sampler.monteCarlo(1).tree(program, 50).nodes(1))
        .extracting(Sampler.monteCarlo(1).tree(program, 50)::risk)
        .containsExactlyInAnyOrder(RiskMeasure.worstCase(), RiskMeasure.expectation());

    Path file = folder.resolve("policy");
    BendersSolver.create().solve(program).policy().save(file);
    assertThatThrownBy(() -> Policy.load(file, program.withRisk(RiskMeasure.expectation())))
        .hasMessageContaining("risk measure");
  }

  @Test
  void aPolicyKnowsItsAversion(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("policy");
    StochasticProgram program = capacity(Sense.MINIMIZE, 1);
    for (double aversion : new double[] {1e-12, 1e3}) {
      BendersSolver.create()
          .solve(program.withRisk(RiskMeasure.entropic(aversion)))
          .policy()
          .save(file);
      assertThat(Policy.load(file, program.withRisk(RiskMeasure.entropic(aversion))).cutCount())
          .isPositive();
      assertThatThrownBy(
              () -> Policy.load(file, program.withRisk(RiskMeasure.entropic(2 * aversion))))
          .hasMessageContaining("risk measure");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 0.02, 0.2, 10, 1e4})
  void entropicWeightsWithoutTheirPenaltyAreRefused(double aversion) {
    RiskMeasure bare = RiskMeasure.entropic(aversion)::reweight;
    for (Solver solver : SOLVERS) {
      assertThatThrownBy(() -> solver.solve(capacity(Sense.MINIMIZE, 1).withRisk(bare)))
          .hasMessageContainingAll("breaks its contract", "penalty");
    }
  }

  @Test
  void aMeasureThatSeeksRiskIsRefused() {
    RiskMeasure hopeful =
        (probabilities, costs) ->
            RiskMeasure.meanCvar(0.5, 0.3)
                .reweight(probabilities, Arrays.stream(costs).map(z -> -z).toArray());
    for (Solver solver : SOLVERS) {
      assertThatThrownBy(() -> solver.solve(capacity(Sense.MINIMIZE, 1).withRisk(hopeful)))
          .hasMessageContaining("breaks its contract");
    }
  }

  /** The entropic measure as a user would write it, with no care for overflow. */
  private record Textbook(double aversion) implements RiskMeasure {
    @Override
    public double[] reweight(double[] probabilities, double[] costs) {
      double[] weights = new double[costs.length];
      Arrays.setAll(weights, k -> probabilities[k] * Math.exp(aversion * costs[k]));
      double total = Arrays.stream(weights).sum();
      return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }

    @Override
    public double penalty(double[] probabilities, double[] weights) {
      double entropy = 0;
      for (int k = 0; k < weights.length; k++) {
        entropy += weights[k] > 0 ? weights[k] * Math.log(weights[k] / probabilities[k]) : 0;
      }
      return entropy / aversion;
    }
  }

  @Test
  void aUsersConvexMeasureIsAccepted() {
    assertOptimum(
        capacity(Sense.MINIMIZE, 1).withRisk(new Textbook(0.2)),
        least(built -> built + 2 * entropicRent(built, 0.2)));
  }

  @Property(tries = 40, seed = "21", shrinking = ShrinkingMode.OFF)
  void bothSolversAgreeUnderMixedMeasures(@ForAll int seed) {
    List<RiskMeasure> measures =
        List.of(
            RiskMeasure.entropic(0.05),
            RiskMeasure.chiSquared(0.4),
            RiskMeasure.expectation(),
            RiskMeasure.entropic(2),
            RiskMeasure.meanCvar(0.5, 0.3));
    StochasticProgram program =
        RandomPrograms.of(seed)
            .withRiskAfter(
                node -> measures.get(Math.floorMod(seed + node.index(), measures.size())));
    List<BendersSolver.Builder> solvers = Agreement.combinations(seed);
    Result expected = ExtensiveSolver.create().solve(program);
    assertThat(expected.status()).isIn(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED);
    Agreement.check(solvers.get(Math.floorMod(seed / 8, solvers.size())), expected);
  }

  @Test
  void anUnboundedRootWaitsForTheCutsOfASmoothMeasure() {
    bothSolversAgreeUnderMixedMeasures(-35);
  }

  @Tag("sweep")
  @Property(tries = 600, seed = "22", shrinking = ShrinkingMode.OFF)
  void bothSolversAgreeOnManyMore(@ForAll int seed) {
    bothSolversAgreeUnderMixedMeasures(seed);
  }

  private static void assertOptimum(StochasticProgram program, double optimum) {
    for (Solver solver : SOLVERS) {
      Result result = solver.solve(program);
      double tolerance = Agreement.tolerance(optimum);
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).isCloseTo(optimum, within(tolerance));
      assertThat(Audit.of(result).objective()).isCloseTo(optimum, within(tolerance));
    }
  }
}
