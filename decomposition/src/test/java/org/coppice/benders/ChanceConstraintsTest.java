package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.benders.strategy.Technique;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Stage;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Audit;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chance constraints, against a search of every set of outcomes that may fail. */
class ChanceConstraintsTest {
  /**
   * Two products are made at a cost, and should meet random demands with random yields. Shipping
   * them may be a decision of the second stage, at a further cost.
   */
  private record Plant(
      double[] chances, double[][] demands, double[][] yields, boolean ships, boolean whole) {
    static final double[] COSTS = {2, 3};
    static final double FREIGHT = 0.5;

    static Plant random(Random random, int seed) {
      int count = 3 + random.nextInt(5);
      double[][] demands = new double[count][];
      double[][] yields = new double[count][];
      boolean sure = random.nextBoolean();
      Arrays.setAll(demands, k -> random.doubles(2, 1, 20).toArray());
      Arrays.setAll(yields, k -> sure ? new double[] {1, 1} : random.doubles(2, 0.5, 1).toArray());
      return new Plant(
          Measures.probabilities(random, count), demands, yields, seed % 2 == 0, seed % 3 == 0);
    }

    ProgramBuilder build(String name, double unit, BiConsumer<StageBuilder, Constraint[]> chance) {
      ProgramBuilder model = StochasticProgram.minimize(name);
      StageBuilder first = model.addStage("make");
      StageBuilder second = model.addStage("serve");
      Constraint[] rows = new Constraint[2];
      List<Outcome.Builder> outcomes =
          Stream.generate(Outcome::builder).limit(chances.length).toList();
      for (int i = 0; i < 2; i++) {
        Variable make =
            whole
                ? first.addIntegerVariable("make" + i, COSTS[i], 0, 100)
                : first.addVariable("make" + i, COSTS[i] / unit);
        Variable ship = ships ? second.addVariable("ship" + i, FREIGHT / unit) : null;
        Constraint yield =
            second.addConstraint("yield" + i, ships ? make.atLeast(ship) : make.atLeast(0));
        // One row of each direction.
        int side = ships && i == 1 ? -1 : 1;
        rows[i] =
            !ships
                ? yield
                : second.addConstraint(
                    "demand" + i, side > 0 ? ship.atLeast(0) : ship.times(-1).atMost(0));
        for (int k = 0; k < chances.length; k++) {
          outcomes
              .get(k)
              .set(Parameter.coefficient(yield, make), yields[k][i] * (whole ? unit : 1));
          outcomes.get(k).set(Parameter.rhs(rows[i]), side * demands[k][i] * unit);
        }
      }
      second.addRandom(
          Distribution.discrete(Lists.transform(outcomes, Outcome.Builder::build), chances));
      chance.accept(second, rows);
      return model;
    }

    /** Returns the cost when each outcome's demands are met but for some amounts. */
    double cost(IntToDoubleFunction shortfall, Measures risk) {
      double[] freight = new double[chances.length];
      double cost = 0;
      for (int i = 0; i < 2; i++) {
        double make = 0;
        for (int k = 0; k < chances.length; k++) {
          double served = Math.max(0, demands[k][i] - shortfall.applyAsDouble(k));
          make = Math.max(make, served / yields[k][i]);
          freight[k] += ships ? FREIGHT * served : 0;
        }
        cost += COSTS[i] * (whole ? Math.ceil(make) : make);
      }
      return cost + risk.formula().of(null, chances, freight);
    }

    double optimum(double level, Measures risk) {
      return IntStream.range(0, 1 << chances.length)
          .filter(failing -> Measures.mean(chances, k -> failing >> k & 1) <= 1 - level)
          .mapToDouble(failing -> cost(k -> (failing >> k & 1) * 100, risk))
          .min()
          .orElseThrow();
    }

    /**
     * Without shipping, the second product's least amount follows from the first's by bisection.
     */
    double integratedOptimum(double limit) {
      DoubleUnaryOperator cost =
          first -> {
            double low = 0;
            double high = 1e3;
            for (int step = 0; step < 60; step++) {
              double middle = (low + high) / 2;
              boolean holds = meanShortfall(first, middle) <= limit;
              high = holds ? middle : high;
              low = holds ? low : middle;
            }
            double penalty = 1e6 * Math.max(0, meanShortfall(first, high) - limit);
            return COSTS[0] * first + COSTS[1] * (whole ? Math.ceil(high - 1e-9) : high) + penalty;
          };
      return whole
          ? IntStream.rangeClosed(0, 40).mapToDouble(cost::applyAsDouble).min().orElseThrow()
          : Measures.least(cost, 0, 40);
    }

    double meanShortfall(double first, double second) {
      return Measures.mean(
          chances,
          k ->
              Math.max(
                  0,
                  Math.max(
                      demands[k][0] - yields[k][0] * first,
                      demands[k][1] - yields[k][1] * second)));
    }
  }

  @Test
  void randomProgramsReachTheirOptima() {
    IntStream.range(0, 18).forEach(ChanceConstraintsTest::check);
  }

  @Test
  @Tag("sweep")
  void manyRandomProgramsDo() {
    IntStream.range(18, 400).forEach(ChanceConstraintsTest::check);
  }

  static void check(int seed) {
    Random random = new Random(seed * 7919L);
    Plant plant = Plant.random(random, seed);
    double unit = Math.pow(10, random.nextInt(6) - 1);
    double level = 0.3 + 0.7 * random.nextDouble();
    Measures drawn = Measures.random(random, 1);
    Measures risk = drawn.measure() instanceof RiskMeasure.OfOutcomes ? Measures.MEAN : drawn;
    StochasticProgram joint =
        plant
            .build(
                "joint " + seed,
                unit,
                (stage, rows) -> stage.addChanceConstraint("served", level, rows))
            .risk(risk.measure())
            .build();
    double optimum = plant.optimum(level, risk);

    BendersResult result = Optima.check(joint, optimum);
    Optima.check(
        BendersSolver.builder().without(Technique.EXTENSIVE_HANDOVER).build().solve(joint),
        optimum);
    if (risk == Measures.MEAN) {
      assertThat(Optima.meanCost(result.policy())).isCloseTo(optimum, within(1e-5 * optimum));
    }

    double limit = 0.1 + 3 * random.nextDouble();
    StochasticProgram integrated =
        plant
            .build(
                "integrated " + seed,
                unit,
                (stage, rows) -> stage.addIntegratedChanceConstraint("short", limit * unit, rows))
            .build();
    Optima.check(integrated, plant.ships ? byHand(plant, limit) : plant.integratedOptimum(limit));
  }

  /** Writes all outcomes of an integrated constraint with shipping into one stage. */
  private static double byHand(Plant plant, double limit) {
    ProgramBuilder model = StochasticProgram.minimize("by hand");
    StageBuilder stage = model.addStage("all");
    Variable[] shortfall = stage.addVariables("short", plant.chances.length);
    stage.addConstraint("mean", Expression.dot(plant.chances, shortfall).atMost(limit));
    for (int i = 0; i < 2; i++) {
      Variable make =
          plant.whole
              ? stage.addIntegerVariable("make" + i, Plant.COSTS[i], 0, 100)
              : stage.addVariable("make" + i, Plant.COSTS[i]);
      for (int k = 0; k < shortfall.length; k++) {
        Variable ship = stage.addVariable("ship" + i + k, Plant.FREIGHT * plant.chances[k]);
        stage.addConstraint("yield" + i + k, ship.atMost(make.times(plant.yields[k][i])));
        stage.addConstraint("demand" + i + k, ship.plus(shortfall[k]).atLeast(plant.demands[k][i]));
      }
    }
    return ExtensiveSolver.create(SolveOptions.defaults().withGap(0))
        .solve(model.build())
        .objective();
  }

  private static StochasticProgram capacity(double level, double... uses) {
    ProgramBuilder model = StochasticProgram.maximize("capacity");
    Variable make = model.addStage("plan").addVariable("make", 1);
    StageBuilder second = model.addStage("run");
    Constraint hours = second.addConstraint("hours", make.atMost(12));
    second.addRandom(Distribution.equallyLikely(Parameter.coefficient(hours, make), uses));
    second.addChanceConstraint("in time", level, hours);
    return model.build();
  }

  @Test
  void theChanceConstraintAloneMayBoundAVariable() {
    Optima.check(capacity(0.6, 1, 2, 3, 4, 6), 4);
    assertThatThrownBy(() -> BendersSolver.create().solve(capacity(0.4, 0, 0, 3, 4, 6)))
        .hasMessageContaining("row hours may fail; give finite bounds to make");
  }

  @Test
  void anAuditSeesAChanceConstraintFail() {
    Result loose = ExtensiveSolver.create().solve(capacity(0.6, 1, 2, 3, 4, 6));
    Result claimed =
        Result.builder(capacity(0.8, 1, 2, 3, 4, 6), Status.OPTIMAL)
            .solution(loose.solution().get())
            .build();

    assertThat(Audit.of(claimed).largestViolation()).isCloseTo(4 / 17.0, within(1e-9));
  }

  @Test
  void anUnseenOutcomeIsServedAsFarAsItCanBe() {
    double[][] demands = {{4, 4}, {8, 8}};
    double[][] yields = {{1, 1}, {1, 1}};
    Plant plant = new Plant(new double[] {0.5, 0.5}, demands, yields, true, false);
    StochasticProgram program =
        plant
            .build(
                "unseen", 1, (stage, rows) -> stage.addIntegratedChanceConstraint("short", 1, rows))
            .build();
    Stage second = program.stage(1);
    Node node = program.nodes(1).get(0);
    try (Controller controller = BendersSolver.create().solve(program).policy().open()) {
      for (double demand : new double[] {5, 9}) {
        Outcome outcome =
            node.outcome(0).and(Outcome.of(Parameter.rhs(second.constraint("demand0")), demand));
        assertThat(controller.decide(node, outcome, make -> 6).value(second.variable("ship0")))
            .isCloseTo(Math.min(demand, 6), within(1e-5));
      }
    }
  }

  /** The demand is 10 or 0, each with probability one half, however it is written down. */
  @ParameterizedTest
  @CsvSource({"false, 5", "true, 3"})
  void equalOutcomesAreOne(boolean integrated, double optimum) {
    ProgramBuilder model = StochasticProgram.minimize("repeats");
    model.addStage("first").addVariable("unused", 1);
    StageBuilder second = model.addStage("second");
    Constraint demand = second.addConstraint("demand", second.addVariable("y", 1).atLeast(0));
    second.addRandom(Distribution.equallyLikely(Parameter.rhs(demand), 10, 0, 10, 0));
    if (integrated) {
      second.addIntegratedChanceConstraint("short", 2, demand);
    } else {
      second.addChanceConstraint("service", 0.75, demand);
    }

    Policy policy = Optima.check(model.build(), optimum).policy();

    assertThat(Optima.meanCost(policy)).isCloseTo(optimum, within(1e-6));
  }

  @Test
  void aQuadraticRowGetsItsLimitFromItsArgument() {
    ProgramBuilder model = StochasticProgram.maximize("reach");
    Variable x = model.addStage("first").addVariable("x", 1, 0, 10);
    StageBuilder second = model.addStage("second");
    Constraint reach = second.addConstraint("reach", x.squared().atMost(0));
    second.addRandom(Distribution.equallyLikely(Parameter.rhs(reach), 1, 4, 9, 16));
    second.addChanceConstraint("mostly", 0.5, reach);

    Optima.check(model.build(), 3);
  }

  private static void assertRare(double optimum, double level, double[] demands, double... odds) {
    ProgramBuilder model = StochasticProgram.minimize("rare");
    Variable now = model.addStage("now").addVariable("x", 1, 0, 100);
    StageBuilder later = model.addStage("later");
    Constraint demand =
        later.addConstraint("demand", now.plus(later.addVariable("y", 2, 0, 1)).atLeast(0));
    later.addChanceConstraint("served", level, demand);
    later.addRandom(Distribution.discrete(Parameter.rhs(demand), demands, odds));
    Result result = BendersSolver.create().solve(model.build());
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, within(1e-5));
  }

  @Test
  void levelsVeryNearOneAllowExactlyTheirFailures() {
    for (double rare : new double[] {1e-8, 1e-9, 1e-10, 1e-12}) {
      assertRare(1, 1 - rare, new double[] {1, 9}, 1 - rare, rare);
      // Only the 9 may fail, and the 6 takes 5 now and 1 later.
      assertRare(5, 1 - 1.5 * rare, new double[] {1, 6, 9}, 1 - 2 * rare, rare, rare);
    }
  }

  @Test
  void aQuadraticRowWithALinearTermMayFail() {
    ProgramBuilder model = StochasticProgram.minimize("square");
    Variable x = model.addStage("now").addVariable("x", 1, 0, 100);
    StageBuilder later = model.addStage("later");
    Constraint row =
        later.addConstraint("row", later.addVariable("y", 0, 1, 2).squared().minus(x).atMost(0));
    later.addChanceConstraint("half", 0.5, row);
    later.addRandom(Distribution.equallyLikely(Parameter.rhs(row), 0, -50));
    assertThat(BendersSolver.create().solve(model.build()).objective()).isCloseTo(1, within(1e-5));
  }
}
