package org.coppice.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.coppice.io.SmpsReader;
import org.coppice.sampling.Sampler;
import org.coppice.solver.ConfidenceInterval;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares with the estimates of Linderoth, Shapiro and Wright (2006). */
class PublishedEstimatesTest {
  private static final double LAST_DIGIT = 5e-4;

  @ParameterizedTest
  @CsvSource({"gbd/gbd, 1655.628, 0.01", "lands/lands, 225.624, 0.01"})
  void quickly(String stem, double published, double gap) {
    SampleAverage.Builder method =
        SampleAverage.builder().sampleSize(200).replications(4).evaluation(4, 500).confidence(0.99);
    assertConsistent(method, stem, published, published, gap);
  }

  @ParameterizedTest
  @EnabledIfSystemProperty(named = "coppice.figures", matches = "true")
  @CsvSource({
    "gbd/gbd,     1655.628,  1655.628,  1000, 10, 1e-4",
    "lands/lands, 225.624,   225.624,   1000, 10, 1e-3",
    "20term/20,   254311.55, 254311.55, 100,  6,  0.005",
    "ssn/ssn,     9.84,      9.913,     500,  6,  0.25"
  })
  void closely(String stem, double low, double high, int size, int replications, double gap) {
    SampleAverage.Builder method =
        SampleAverage.builder().sampleSize(size).replications(replications).evaluation(10, 2000);
    assertConsistent(method, stem, low, high, gap);
  }

  private static void assertConsistent(
      SampleAverage.Builder method, String stem, double low, double high, double gap) {
    Path folder = Path.of(System.getProperty("coppice.shared", "absent"), "smps", "wright");
    assumeTrue(Files.isDirectory(folder));
    SampleAverageResult result =
        method
            .sampler(Sampler.latinHypercube(1))
            .build()
            .estimate(SmpsReader.create().read(folder.resolve(stem)));
    ConfidenceInterval lower = result.lowerBound().orElseThrow();
    ConfidenceInterval upper = result.upperBound().orElseThrow();
    if (Boolean.getBoolean("coppice.figures")) {
      System.out.println(stem + "\n  " + lower + "\n  " + upper);
    }
    assertThat(lower.lower()).isLessThan(high + LAST_DIGIT);
    assertThat(upper.upper()).isGreaterThan(low - LAST_DIGIT);
    assertThat(result.gap().orElseThrow().upper()).isLessThan(gap * high);
  }
}
