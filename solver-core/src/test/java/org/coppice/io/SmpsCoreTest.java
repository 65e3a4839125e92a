package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.coppice.io.Samples.assertOptimum;

import java.nio.file.Path;
import org.coppice.model.Constraint;
import org.coppice.model.Stage;
import org.coppice.model.Variable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the sections of a core file mean. */
class SmpsCoreTest {
  private Samples bakery;

  @BeforeEach
  void copy(@TempDir Path folder) {
    bakery = new Samples(folder, "bakery");
  }

  @ParameterizedTest
  @CsvSource({
    "UP B BAKE 7, 0, 7, false, 0",
    "UP B BAKE -7, -Infinity, -7, false, 1",
    "UP B BAKE -7| LO B BAKE -9, -9, -7, false, 0",
    "UP B BAKE 1e30, 0, Infinity, false, 0",
    "LO BAKE -inf, -Infinity, Infinity, false, 0",
    "FX B BAKE 3, 3, 3, false, 0",
    "FR BAKE, -Infinity, Infinity, false, 0",
    "UP B BAKE 7| MI B BAKE, -Infinity, 7, false, 0",
    "UP B BAKE 7| PL B BAKE, 0, Infinity, false, 0",
    "BV B BAKE, 0, 1, true, 0",
    "BV BAKE 1, 0, 1, true, 0",
    "LI B BAKE 2, 2, Infinity, true, 0",
    "UI B BAKE 9, 0, 9, true, 0",
    "UP B BAKE 7| UP OTHER BAKE 8, 0, 7, false, 1"
  })
  void bounds(String lines, double lower, double upper, boolean integer, int warnings) {
    Stage night = bakery.edit("cor", "ENDATA", "BOUNDS| " + lines + "|ENDATA").read().stage(0);
    Variable bake = night.variable("BAKE");
    assertThat(new double[] {bake.lowerBound(), bake.upperBound()}).containsExactly(lower, upper);
    assertThat(night.isInteger(bake)).isEqualTo(integer);
    assertThat(bakery.warnings).hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource({"L,-4,96,100", "G,-4,100,104", "E,4,100,104", "E,-4,96,100", "E,0,100,100"})
  void ranges(String type, String range, double lower, double upper) {
    bakery
        .edit("cor", "L  OVEN", type + "  OVEN")
        .edit("cor", "ENDATA", "RANGES| R OVEN " + range + "|ENDATA");
    Constraint oven = bakery.read().stage(0).constraint("OVEN");
    assertThat(oven.relation().lower(oven.rhs(), oven.range())).isEqualTo(lower);
    assertThat(oven.relation().upper(oven.rhs(), oven.range())).isEqualTo(upper);
  }

  /** Beyond 50, a loaf loses 0.6 up to 80, and 1.5 after that. */
  @ParameterizedTest
  @CsvSource({"60, -103.5", "200, 0"})
  void aSemiContinuousColumnIsZeroOrWithinItsBounds(int least, double optimum) {
    bakery.edit("cor", "ENDATA", "BOUNDS| LO B BAKE " + least + "| SC B BAKE 300|ENDATA");
    assertOptimum(bakery.read(), optimum);
  }

  @Test
  void aPeriodWithoutRowsMayNameTheObjective() {
    bakery.edit("tim", "OVEN", "COST");
    assertThat(bakery.read().stage(0).constraints()).hasSize(1);
    bakery.edit("tim", "STOCK", "COST");
    assertThat(bakery.read().stage(0).constraints()).isEmpty();
  }

  @Test
  void anInfiniteRightHandSideLimitsNothing() {
    assertOptimum(bakery.edit("cor", "100.0", "1e30").read(), Samples.BAKERY);
    assertOptimum(bakery.edit("sto", "80.0", "inf").read(), Samples.BAKERY);
  }

  @Test
  void markersMakeIntegers() {
    bakery
        .edit("cor", "COLUMNS", "COLUMNS| M 'MARKER' 'INTORG'")
        .edit("cor", "-1.0", "-1.0| M 'MARKER' 'INTEND'")
        .edit("cor", "100.0", "10.5");
    assertOptimum(bakery.read(), -30);
    assertThat(bakery.warnings).singleElement().asString().contains("some readers make it binary");
  }

  /** The most that can be lost is 1.5 on each of 100 loaves that are cleared. */
  @ParameterizedTest
  @CsvSource({"OBJSENSE|    MAX", "OBJSENSE|MAXIMIZE", "OBJSENSE max"})
  void sense(String section) {
    assertOptimum(bakery.edit("cor", "ROWS", section + "|ROWS").read(), 150);
  }

  @Test
  void theObjectivesRightHandSideIsMinusItsConstant() {
    assertOptimum(bakery.edit("cor", "ENDATA", " RHS COST 10|ENDATA").read(), Samples.BAKERY - 10);
  }

  @Test
  void oneOfSeveralFreeRowsIsTheObjective() {
    bakery.edit("cor", " L  OVEN", " N  LOSS| L  OVEN").edit("cor", "-1.0", "-1.0 LOSS -1");
    assertOptimum(bakery.read(), Samples.BAKERY);
    assertThat(bakery.warnings).singleElement().asString().contains("bakery.cor:5: the N row LOSS");
    assertOptimum(bakery.edit("cor", "ROWS", "OBJNAME| LOSS|ROWS").read(), -100);
  }
}
