package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Paths that a program has not seen, and what its files keep for them. */
class ReplayTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void aLatticeGivesTheNearestNodeAndTheTrueValue() throws IOException {
    StochasticProgram program = seller();
    List<Step> path = read(program, "path,stage,cost:sell\na,1,12\na,2,27\n");
    assertThat(names(program, path)).containsExactly("start", "low", "high");
    assertThat(path.get(2).outcome().value(0)).isEqualTo(27);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLabelledTransitionThatWasNeverSeenIsFollowed() throws IOException {
    StochasticProgram program = seller();
    assertThat(names(program, read(program, "path,stage,label\na,2,low\na,3,high\n")))
        .containsExactly("start", "low", "high");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("paths.csv:3: ", "no transition to high");
    assertThatThrownBy(() -> read(program, "path,stage\na,2\n"))
        .hasMessageContaining("one of low, high");
  }

  @Test
  void aTreeKeepsToItsBranch() {
    ProgramBuilder model = StochasticProgram.minimize("tree");
    model.addStage("0");
    model.addStage("1");
    model.addStage("2");
    for (int k = 0; k < 2; k++) {
      NodeBuilder node = model.root().addChild("n" + k, 0.5, Outcome.of(Parameter.constant(1), k));
      node.addChild("low" + k, 0.5, Outcome.of(Parameter.constant(2), 10 * k));
      node.addChild("high" + k, 0.5, Outcome.of(Parameter.constant(2), 10 * k + 1));
    }
    Replay replay = Replay.of(model.build());
    replay.next(Map.of());
    replay.next(Map.of("constant", 0.2));
    assertThat(replay.next(Map.of("constant", 10.0)).node(replay.program()).name())
        .isEqualTo("high0");
    assertThat(replay.hasNext()).isFalse();
  }

  @Test
  void aNumberInWhichTheNodesHardlyDifferHasNoSay() {
    ProgramBuilder model = StochasticProgram.minimize("two numbers");
    StageBuilder stage = model.addRandomFirstStage("only");
    List<Parameter> costs =
        List.of(Parameter.cost(stage.addVariable("a")), Parameter.cost(stage.addVariable("b")));
    stage.addMarkovStates(
        List.of("low", "high"),
        List.of(Outcome.of(costs, 1, 5000), Outcome.of(costs, 2, 5001)),
        new double[][] {{0.5, 0.5}});
    Replay replay = Replay.of(model.build());
    replay.next(Map.of());
    assertThatThrownBy(() -> replay.next(Map.of("cost:a", 1.2)))
        .hasMessageContaining("no value for cost:b, in which the nodes differ");
    assertThat(replay.next(Map.of("cost:a", 1.2, "cost:b", 6000.0)).node(replay.program()).name())
        .isEqualTo("low");
  }

  @Test
  void anObservedVariableGivesTheNoiseThatLedToIt() throws IOException {
    ProgramBuilder model = StochasticProgram.minimize("lags");
    Expression before = model.addInitialState("flow", 8);
    for (int t = 0; t < 2; t++) {
      StageBuilder stage = t == 0 ? model.addRandomFirstStage("a") : model.addStage("b");
      Variable flow = stage.addVariable("flow");
      Constraint row = stage.addConstraint("lag", flow.times(2).minus(before).equalTo(0));
      stage.addRandom(Distribution.equallyLikely(Parameter.rhs(row), 1, 2));
      before = flow;
    }
    List<Step> path = read(model.build(), "path,stage,Flow\na,1,7\na,2,3\n");
    assertThat(path.stream().skip(1).map(step -> step.outcome().value(0)))
        .containsExactly(2 * 7 - 8.0, 2 * 3 - 7.0);
  }

  @Test
  void anExportKeepsTheDiscountAndTheNames() throws IOException {
    Path file = folder.resolve("seller.sof.json");
    SofWriter.write(seller(), file, warnings::add);
    assertThat(Files.readString(file))
        .contains("\"low (stage 3)\"", "\"stock\" : {")
        .doesNotContain("\"s1\"");
    StochasticProgram read = SofReader.create().onWarning(warnings::add).read(file).program();
    assertThat(warnings).isEmpty();
    assertThat(read.stage(2).discount()).isCloseTo(0.9, within(1e-15));
    assertThat(read.node(2, "high").data().value(0)).isEqualTo(30);
    assertThat(ExtensiveSolver.create().solve(read).objective()).isCloseTo(20, within(1e-9));

    // Any other reader takes the discount as a chance of stopping, to the same effect.
    Files.writeString(file, Files.readString(file).replace("Written by", "Not by"));
    StochasticProgram foreign = SofReader.create().read(file).program();
    assertThat(foreign.stage(2).discount()).isOne();
    assertThat(ExtensiveSolver.create().solve(foreign).objective()).isCloseTo(20, within(1e-9));

    SmpsWriter.write(seller(), folder.resolve("seller"), warnings::add);
    assertThat(warnings).singleElement().asString().contains("multiplied into the costs");
  }

  @Test
  void aMarkOfThousandsIsKnownByTheOtherCells() throws IOException {
    String lines = "path;stage;cost:sell\na;1;%s\na;2;1.250\n";
    assertThat(read(seller(), lines.formatted("35,5")).get(2).outcome().value(0)).isEqualTo(1250);
    assertThat(read(seller(), lines.formatted("35.5")).get(2).outcome().value(0)).isEqualTo(1.25);
    assertThat(warnings).isEmpty();
    read(seller(), lines.formatted("35"));
    assertThat(warnings).singleElement().asString().contains("'1.250' can mean 1.25 or 1250");
    assertThatThrownBy(() -> read(seller(), lines.formatted("3,5") + "b;1;3.5\nb;2;1\n"))
        .hasMessageContaining("paths.csv:3: cost:sell: '1.250' can mean");
  }

  /** It sells its one unit at once, for 10 or 30. A low price stays low. */
  private static StochasticProgram seller() {
    ProgramBuilder model = StochasticProgram.maximize("seller").discount(0.9);
    Expression before = model.addInitialState("stock", 1);
    for (int t = 0; t < 2; t++) {
      StageBuilder stage = t == 0 ? model.addRandomFirstStage("a") : model.addStage("b");
      Parameter price = Parameter.cost(stage.addVariable("sell"));
      Variable stock = stage.addVariable("stock");
      stage.addConstraint("balance", stock.plus(price.variable()).equalTo(before));
      stage.addMarkovStates(
          List.of("low", "high"),
          List.of(Outcome.of(price, 10), Outcome.of(price, 30)),
          t == 0 ? new double[][] {{0.5, 0.5}} : new double[][] {{1, 0}, {0.5, 0.5}});
      before = stock;
    }
    return model.build();
  }

  private List<Step> read(StochasticProgram program, String text) throws IOException {
    Path file = Files.writeString(folder.resolve("paths.csv"), text);
    return PathReader.read(file, program, warnings::add).get("a");
  }

  private static List<String> names(StochasticProgram program, List<Step> path) {
    return path.stream().map(step -> step.node(program).name()).toList();
  }
}
