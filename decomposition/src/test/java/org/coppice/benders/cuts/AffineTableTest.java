package org.coppice.benders.cuts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AffineTableTest {
  @ParameterizedTest
  @CsvSource({"7, 0", "400, 0", "401, 2", "1003, 501", "1003, 1000"})
  void shortAndLongTablesAgreeWithTheirCuts(int size, int from) {
    SplittableRandom random = new SplittableRandom(size);
    AffineTable table = new AffineTable();
    Cut[] cuts = new Cut[size];
    for (int k = 0; k < size; k++) {
      cuts[k] = new Cut(random.nextDouble(), random.doubles(4, -1, 1).toArray(), false);
      table.set(k, cuts[k].intercept(), cuts[k].slope());
    }
    double[] point = {3, 0, -2, 0.5};
    AffineTable.Scan scan = new AffineTable.Scan();
    table.evaluate(point, from, scan);
    for (int k = from; k < size; k++) {
      assertThat(scan.values[k])
          .isCloseTo(cuts[k].valueAt(point), within(1e-12))
          .isLessThanOrEqualTo(scan.bestValue);
    }
    assertThat(scan.values[scan.best]).isEqualTo(scan.bestValue);
  }
}
