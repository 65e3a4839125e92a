package org.coppice.benders.method;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathCountTest {
  @ParameterizedTest
  @CsvSource({"1000, 1020, true", "1000, 1005, false", "-1020, -1000, true", "-1005, -1000, false"})
  void onlyWidePassesSayWhetherCutsAreOutgrown(double before, double after, boolean outgrown) {
    PathCount count = new PathCount(64);
    count.record(1, before);
    assertThat(count.outgrowsCuts(100)).isTrue();

    assertThat(count.next()).isEqualTo(8);
    count.record(5, after);
    assertThat(count.outgrowsCuts(100)).isEqualTo(outgrown);

    assertThat(count.next()).isEqualTo(2);
    count.record(6, after);
    assertThat(count.outgrowsCuts(100)).isEqualTo(outgrown);
  }
}
