package org.coppice.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.math.BigInteger;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ProgramBuilderTest {
  private final ProgramBuilder model = StochasticProgram.minimize("three stages");
  private final Variable x = model.addStage("first").addVariable("x", 1);
  private final StageBuilder second = model.addStage("second");
  private final Parameter early = Parameter.cost(second.addVariable("y", 1));
  private final StageBuilder third = model.addStage("third");
  private final Variable z = third.addVariable("z", 1);
  private final Parameter late = Parameter.cost(z);

  private Outcome costs(double earlyCost, double lateCost) {
    return Outcome.builder().set(early, earlyCost).set(late, lateCost).build();
  }

  private static Distribution coin(Parameter parameter) {
    return Distribution.discrete(parameter, new double[] {1, 2}, new double[] {0.25, 0.75});
  }

  private static double[] probabilities(Node node) {
    return node.transitions().stream().mapToDouble(Transition::probability).toArray();
  }

  private static void assertRefused(String cause, ThrowingCallable call) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(cause);
  }

  @Test
  void scenariosShareNodesWhileTheirDataAgreeWithOrWithoutTheBaseValue() {
    model.addScenario("a", 0.1, Outcome.of(late, 5));
    model.addScenario("b", 0.3, costs(1, 6));
    model.addScenario("c", 0.6, costs(2, 5));
    model.addScenario("never", 0, costs(3, 3));
    StochasticProgram program = model.build();
    assertThat(program.treeNodeCounts()).containsExactly(1, 2, 3);
    assertThat(probabilities(program.root()))
        .containsExactly(new double[] {0.4, 0.6}, within(1e-15));
    assertThat(probabilities(program.node(1, "a")))
        .containsExactly(new double[] {0.25, 0.75}, within(1e-15));
    assertThat(program.node(2, "b").data()).isEqualTo(Outcome.of(late, 6));
  }

  @Test
  void frequenciesAreNormalisedAndRepeatsAddUp() {
    model.addObservedScenario("a", 2, costs(0.0, 5));
    model.addObservedScenario("b", 5, costs(3, 5));
    model.addObservedScenario("a again", 1, costs(-0.0, 5));
    assertThat(probabilities(model.build().root())).containsExactly(3 / 8.0, 5 / 8.0);
  }

  @Test
  void roundedProbabilitiesAreKeptAsWritten() {
    model.addScenario("a", 0.33, costs(2, 1)).addScenario("b", 0.66, costs(3, 1));
    assertThat(probabilities(model.build().root())).containsExactly(0.33, 0.66);
  }

  @Test
  void markovChainIsAGraphWithoutItsUnreachableStates() {
    List<String> names = List.of("dry", "wet", "flood");
    second.addMarkovStates(
        names,
        List.of(Outcome.of(early, 1), Outcome.of(early, 2), Outcome.of(early, 3)),
        new double[][] {{0.5, 0.5, 0}});
    third.addMarkovStates(
        names,
        List.of(Outcome.none(), Outcome.none(), Outcome.none()),
        new double[][] {{1, 0, 0}, {0.2, 0.7, 0.1}, {0, 0, 1}});
    third.addRandom(coin(late));
    StochasticProgram program = model.build();
    assertThat(program.nodes(1)).extracting(Node::name).containsExactly("dry", "wet");
    assertThat(probabilities(program.node(1, "wet"))).containsExactly(0.2, 0.7, 0.1);
    assertThat(program.treeNodeCounts()).containsExactly(1, 2, 8);
    assertThat(program.scenarioCount()).contains(BigInteger.valueOf(8));
  }

  @Test
  void jointOutcomesOverrideTheNodeAndLeaveOutTheImpossible() {
    Parameter cap = Parameter.upperBound(z);
    model
        .root()
        .addChild("only", 1, Outcome.none())
        .addChild("leaf", 1, Outcome.of(late, 9))
        .addRandom(coin(late))
        .addRandom(Distribution.discrete(cap, new double[] {7, 0, 8}, new double[] {0.4, 0, 0.6}));
    Node leaf = model.build().node(2, "leaf");
    assertThat(leaf.outcomeCount()).isEqualTo(4);
    assertThat(leaf.outcome(1)).isEqualTo(Outcome.builder().set(late, 1).set(cap, 8).build());
    assertThat(leaf.probability(1)).isEqualTo(0.25 * 0.6);
  }

  @Test
  void continuousDistributionsHaveQuantilesAndMeansButNoCount() {
    ContinuousDistribution normal = Distribution.normal(late, 10, 2).affine(3, 1);
    assertThat(normal.quantile(0.975).value(0)).isCloseTo(31 + 6 * 1.959964, within(1e-5));
    assertThat(Distribution.logNormal(late, 1, 2).mean()).isCloseTo(Math.exp(3), within(1e-12));
    third.addRandom(normal);
    assertThat(model.build().scenarioCount()).isEmpty();
  }

  @Test
  void constantsMoveRightAndRepeatedTermsAddUp() {
    Constraint row = third.addConstraint("row", z.plus(2, x).minus(x).plus(3).between(5, 9));
    assertThat(row.terms()).containsEntry(z, 1.0).containsEntry(x, 1.0);
    assertThat(row.relation().lower(row.rhs(), row.range())).isEqualTo(2);
    assertThat(row.relation().upper(row.rhs(), row.range())).isEqualTo(6);
  }

  @Test
  void intervalMayBeOpenAtEitherEnd() {
    Constraint below = third.addConstraint("below", z.between(Double.NEGATIVE_INFINITY, 4));
    Constraint above = third.addConstraint("above", z.between(4, Double.POSITIVE_INFINITY));
    assertThat(below.relation().lower(below.rhs(), below.range())).isInfinite();
    assertThat(below.relation().upper(below.rhs(), below.range())).isEqualTo(4);
    assertThat(above.relation().upper(above.rhs(), above.range())).isInfinite();
  }

  @Test
  void mistakesInAStageAreNamed() {
    Variable foreign = StochasticProgram.minimize("other").addStage("s").addVariable("w", 0);
    assertRefused("already has a variable z", () -> third.addVariable("z", 0));
    assertRefused("the cost of w cannot be NaN", () -> third.addVariable("w", Double.NaN));
    assertRefused("later stage", () -> second.addConstraint("r", z.atMost(1)));
    assertRefused("another program", () -> second.addConstraint("r", foreign.atMost(1)));
    assertRefused("range of r is negative", () -> third.addConstraint("r", z.between(2, 1)));
    assertRefused("does not belong to stage second", () -> second.addRandom(coin(late)));
    assertRefused("no piece", () -> third.addTerminalCost("end", List.of()));
  }

  @Test
  void mistakesInProbabilitiesAreNamed() {
    double[] values = {1, 2};
    assertRefused(
        "add up to 0.9", () -> Distribution.discrete(late, values, new double[] {0.4, 0.5}));
    assertRefused(
        "cannot be -0.5", () -> Distribution.discrete(late, values, new double[] {-0.5, 1.5}));
    assertRefused("2 outcomes but 1", () -> Distribution.discrete(late, values, new double[] {1}));
    model.addScenario("a", 0.5, costs(2, 2));
    assertRefused("cannot mix", () -> model.addObservedScenario("b", 1, costs(3, 3)));
    assertRefused("the scenarios add up to 0.5", model::build);
  }

  @Test
  void firstStageCannotBeRandom() {
    model.stage(0).addRandom(coin(Parameter.cost(x)));
    assertRefused("the first stage cannot be random", model::build);
  }

  @Test
  void parameterCannotHaveTwoDistributions() {
    third.addRandom(coin(late)).addRandom(coin(late));
    assertRefused("the cost of z has two distributions", model::build);
  }

  @Test
  void stageDistributionCannotWipeOutTheDataOfANode() {
    model.root().addChild("only", 1, Outcome.none()).addChild("leaf", 1, Outcome.of(late, 9));
    third.addRandom(coin(late));
    assertRefused("node leaf gives the cost of z", model::build);
  }

  @Test
  void stageThatNothingLeadsToIsRefused() {
    third.addNode("island", Outcome.none());
    assertRefused("no transition leads to stage third", model::build);
    assertThatIllegalStateException().isThrownBy(model::build);
  }

  @Test
  void tenThousandStagesAreBuiltCopiedAndSerialized() throws Exception {
    Variable last = z;
    for (int t = 3; t < 10_000; t++) {
      StageBuilder stage = model.addStage("t" + t);
      Variable next = stage.addVariable("x", 1);
      stage.addRandom(coin(Parameter.rhs(stage.addConstraint("r", next.minus(last).atLeast(0)))));
      last = next;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(model.build().relaxed());
    }
    StochasticProgram copy =
        (StochasticProgram)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(copy.scenarioCount()).contains(BigInteger.TWO.pow(9_997));
    assertThat(copy.stage(9_999).constraint("r").terms()).containsEntry(last, 1.0);
    assertThat(copy.isRiskNeutral()).isTrue();
  }
}
