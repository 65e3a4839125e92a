package org.coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.coppice.cli.Main;
import org.coppice.cli.command.Console;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionTest {
  private final StringWriter err = new StringWriter();

  @Test
  @Timeout(50)
  void anUnreachableMasterIsAClearError() throws IOException {
    String master = "spark://" + Standalone.LOOPBACK + ":" + Standalone.freePort();
    assertThat(solve(master)).isEqualTo(2);
    assertThat(err.toString().lines())
        .containsExactly("error: cannot reach the Spark master " + master + ": Connection refused");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "127.0.0.1:7077", "spark://127.0.0.1", "spark://127.0.0.1:port"})
  void aMalformedUrlIsRefused(String master) {
    assertThat(solve(master)).isEqualTo(2);
    assertThat(err.toString()).contains("'" + master + "'", "spark://host:");
  }

  @Test
  void theCallersOwnContextIsLeftAsItWas() {
    SparkConf settings =
        new SparkConf().setMaster("local[2]").setAppName("own").set("spark.ui.enabled", "false");
    try (JavaSparkContext context = new JavaSparkContext(settings)) {
      context.setJobGroup("mine", "the caller's work");
      Job<Integer, Integer, Integer> squares = stop -> task -> task * task;
      try (SparkCluster cluster = SparkCluster.on(context);
          Crew<Integer, Integer, Integer> crew = cluster.start(squares, () -> false)) {
        assertThat(crew.run(List.of(1, 2, 3))).containsExactly(1, 4, 9);
      }
      assertThat(context.sc().isStopped()).isFalse();
      assertThat(context.getLocalProperty("spark.jobGroup.id")).isEqualTo("mine");
    }
  }

  private int solve(String master) {
    String bakery = System.getProperty("coppice.root") + "/test-data/smps/bakery";
    Console console = new Console(new PrintWriter(new StringWriter()), new PrintWriter(err));
    return Main.run(console, "solve", bakery, "--spark", master);
  }
}
