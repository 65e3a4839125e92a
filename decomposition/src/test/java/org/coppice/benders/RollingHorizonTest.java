package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.InputException;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A policy serves a program whose start has changed, and no other. */
class RollingHorizonTest {
  private static final StochasticProgram HYDRO = Reservoir.full();

  @TempDir Path folder;

  @Test
  void anotherInitialStateKeepsEveryCut() throws IOException {
    Policy trained = BendersSolver.create().solve(HYDRO).policy();
    StochasticProgram moved = HYDRO.withInitialState(Map.of("volume", 70));
    assertThat(resume(trained, moved).cutCount()).isEqualTo(trained.cutCount());
  }

  @Test
  void aCutOfTheUsersIsNotUsedBeyondTheBoundsThatItReliesOn() throws IOException {
    StochasticProgram low = HYDRO.withInitialState(Map.of("volume", 70));
    double cost = ExtensiveSolver.create().solve(low).objective();
    // True at this volume, and too high at any larger one.
    Policy informed = Policy.untrained(low).withCuts(low.root(), List.of(Expression.of(cost)));
    BendersResult result = BendersSolver.builder().startFrom(informed).build().solve(low);
    assertThat(result.objective()).isCloseTo(cost, within(1e-6 * cost));
    Path file = folder.resolve("informed.policy");
    result.policy().save(file);
    for (Policy policy : List.of(informed, result.policy(), Policy.load(file, HYDRO))) {
      assertThatThrownBy(() -> BendersSolver.builder().startFrom(policy).build().solve(HYDRO))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContainingAll("initial volume", "[70.0, 70.0]");
    }
    try (BendersSession session = BendersSolver.builder().startFrom(informed).build().open(low)) {
      Outcome fuller = Outcome.builder().fix(low.stage(0).variables().get(0), 150).build();
      assertThatThrownBy(() -> session.solve(fuller)).hasMessageContaining("a cut of your own");
    }
  }

  @Test
  void aCutOfTheUsersThatHoldsAnywhereServesAnotherInitialState() throws IOException {
    Policy informed = Policy.untrained(HYDRO).withCuts(HYDRO.root(), List.of(Expression.of(0)));
    assertThat(resume(informed, HYDRO.withInitialState(Map.of("volume", 70))).cutCount()).isOne();
  }

  @Test
  void anotherRandomFirstStageKeepsTheCutsAfterIt() throws IOException {
    // Old cuts on the dry first week would overprice every one of these.
    StochasticProgram dry = Reservoir.of(30, 0, 10, 20);
    Policy trained = BendersSolver.create().solve(dry).policy();
    Node week = dry.node(1, "week 1");
    for (StochasticProgram wet :
        List.of(
            Reservoir.of(30, 100, 150, 200), Reservoir.of(120, 90, 250), Reservoir.of(30, 300))) {
      Policy loaded = resume(trained, wet);
      assertThat(loaded.valueFunction(wet.root()).cuts()).isEmpty();
      assertThat(loaded.valueFunction(week).cuts())
          .isNotEmpty()
          .isEqualTo(trained.valueFunction(week).cuts());
    }
  }

  @Test
  void anInitialStateThatIsAConstantOfARandomStageMayChangeToo() throws IOException {
    resume(BendersSolver.create().solve(startingAt(40)).policy(), startingAt(200));
  }

  @Test
  void aChangeThatTheCutsDependOnIsRefused() throws IOException {
    Path file = folder.resolve("policy");
    BendersSolver.create().solve(HYDRO).policy().save(file);
    for (Outcome change :
        List.of(
            Outcome.of(Parameter.rhs(HYDRO.stage(2).constraint("demand")), 100),
            Outcome.of(Parameter.upperBound(HYDRO.stage(1).variable("volume")), 300))) {
      StochasticProgram other =
          HYDRO.withNodes(
              node -> node.stage() == change.parameter(0).stage() ? change : node.data(),
              Node::distributions);
      assertThatThrownBy(() -> Policy.load(file, other)).isInstanceOf(InputException.class);
    }
  }

  private static StochasticProgram startingAt(double volume) {
    return Reservoir.builder(
            model -> Expression.of(volume), Parameter::addedToRhs, Reservoir.INFLOWS)
        .build();
  }

  /** Resumes both from memory and from a file, and returns what the file gave. */
  private Policy resume(Policy trained, StochasticProgram changed) throws IOException {
    Path file = folder.resolve("policy");
    trained.save(file);
    Policy loaded = Policy.load(file, changed);
    double optimum = ExtensiveSolver.create().solve(changed).objective();
    for (Policy start : List.of(trained, loaded)) {
      Result result = BendersSolver.builder().startFrom(start).build().solve(changed);
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
    }
    return loaded;
  }

  @Test
  void aNewCoefficientIsSolvedInASessionAndARefusedOneLeavesNothingInAController() {
    ProgramBuilder model = StochasticProgram.minimize("mill");
    StageBuilder now = model.addStage("now");
    Variable make = now.addVariable("make", 1);
    Variable hire = now.addVariable("hire", 0.25);
    Constraint least = now.addConstraint("least", make.atLeast(30));
    StageBuilder later = model.addStage("later");
    later.addConstraint("use", make.plus(later.addVariable("rush", 3)).atLeast(0));
    StochasticProgram program = model.build();
    Outcome change =
        Outcome.builder()
            .set(Parameter.rhs(least), 44)
            .set(Parameter.coefficient(least, hire), 1)
            .build();
    try (BendersSession session = BendersSolver.create().open(program)) {
      assertThat(session.solve(change).objective()).isCloseTo(11, within(1e-9));
      BendersResult plain = session.solve(Outcome.none());
      assertThat(plain.objective()).isCloseTo(30, within(1e-9));
      try (Controller controller = plain.policy().open()) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> controller.decide(program.root(), change, earlier -> 0));
        assertThat(controller.decide(program.root(), Outcome.none(), earlier -> 0).value(make))
            .isCloseTo(30, within(1e-9));
      }
    }
  }
}
