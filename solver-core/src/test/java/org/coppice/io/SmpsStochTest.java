package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.coppice.io.Samples.assertOptimum;

import java.nio.file.Path;
import org.coppice.model.ContinuousDistribution;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the sections of a stoch file mean. The optima were worked out on paper. */
class SmpsStochTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          INDEP| RHS DEMAND 20 .3| RHS DEMAND 50 .5| RHS DEMAND 80 .2, -109.5
          INDEP DISCRETE ADD| RHS DEMAND -27 .3| RHS DEMAND 3 .7, -109.5
          INDEP DISCRETE MULTIPLY| RHS DEMAND 2 1, -282
          INDEP| UP B SELL 10 DAY .5| UP B SELL 20 DAY .5, -37.5
          INDEP| FX SELL 10 .5| FX SELL 20 .5, -37.5
          INDEP| RHS COST 10 .5| SELL COST -4 .5| RHS COST 20 .5| SELL COST -8 .5, -203
          INDEP| BAKE STOCK -1 .9| BAKE STOCK -1 .1| BAKE DEMAND 1 1, -70.5
          BLOCKS| BL B DAY .5| RHS DEMAND 10| SELL COST -4| BL B DAY .5| SELL COST -8, -40
          SCENARIOS DISCRETE ADD| SC A ROOT .5 DAY| RHS DEMAND -37| SC B A .5 DAY| RHS DEMAND -27, -37.5
          SCENARIOS| SC B A .5 DAY| SELL COST -7| SC A ROOT .5 NIGHT| RHS OVEN 5, -20
          SCENARIOS| SC A ROOT 1 DAY| SC B ROOT 0 DAY| RHS DEMAND -1, -141
          SCENARIOS| SC A ROOT .5| SC B ROOT .5| SELL COST -7|INDEP| RHS DEMAND 10 1, -40
          """)
  void bakery(String sections, double optimum) {
    assertOptimum(new Samples(folder, "bakery").stoch(sections).read(), optimum);
  }

  @Test
  void rangesCanBeRandom() {
    // In one outcome 47 loaves must be sold, at a loss of 1 each; in the other they are cleared.
    Samples bakery =
        new Samples(folder, "bakery")
            .edit("cor", "-5.0", "1.0")
            .stoch("INDEP| RANGES DEMAND 0 .5| RANGES DEMAND 1e30 .5");
    assertOptimum(bakery.read(), 47 * (2 + 0.5 - 0.25));
  }

  @Test
  void aBlockMaySpanPeriods() {
    Samples heating =
        new Samples(folder, "heating")
            .stoch(
                "BLOCKS| BL B AUTUMN .5| RHS BURN2 10 BURN3 10| BL B AUTUMN .5| RHS BURN2 20 BURN3"
                    + " 30");
    assertOptimum(heating.read(), 2 * 20 + 0.5 * 30 * 3);
    assertThat(heating.warnings).isEmpty();
  }

  @Test
  void aValueIsKnownFromThePeriodItNames() {
    Samples heating = new Samples(folder, "heating");
    StochasticProgram late =
        heating.stoch("INDEP| RHS BURN3 10 WINTER .6| RHS BURN3 30 WINTER .4").read();
    assertOptimum(late, 2 * 20 + 0.4 * 20 * 4);
    assertThat(late.nodes()).hasSize(3);
    assertThat(heating.warnings).isEmpty();
    assertOptimum(heating.edit("sto", "WINTER", "AUTUMN").read(), 2 * 20 + 0.4 * 20 * 3);
    assertThat(heating.warnings).singleElement().asString().contains("known early");
  }

  @Test
  void probabilitiesAreUsedAsWrittenUnlessNormalised() {
    for (String sections :
        new String[] {
          "INDEP| RHS DEMAND 10 .495| RHS DEMAND 10 .495",
          "SCENARIOS| SC A ROOT .495 DAY| RHS DEMAND 10| SC B A .495 DAY"
        }) {
      Samples bakery = new Samples(folder, "bakery").stoch(sections);
      assertOptimum(bakery.read(), 20 - 0.99 * 50);
      assertThat(bakery.warnings).singleElement().asString().endsWith("0.99; used as written");
      assertOptimum(SmpsReader.create().normalizeProbabilities(true).read(bakery.stem), -30);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UNIFORM, 10, 30, 26.8269",
    "NORMAL, 50, 25, 55",
    "NORMAL ADD, 0, 4, 49",
    "LOGNORM, 1, 4, 20.0855",
    "LOGNORM MULTIPLY, 0, 1, 127.7592"
  })
  void continuousLaws(String law, String first, String second, double oneDeviationUp) {
    StochasticProgram program =
        new Samples(folder, "bakery")
            .stoch("INDEP " + law + "| RHS DEMAND " + first + " DAY " + second)
            .read();
    ContinuousDistribution demand =
        (ContinuousDistribution) program.nodes(1).get(0).distributions().get(0);
    assertThat(demand.quantile(0.8413447461).value(0)).isCloseTo(oneDeviationUp, within(1e-4));
  }
}
