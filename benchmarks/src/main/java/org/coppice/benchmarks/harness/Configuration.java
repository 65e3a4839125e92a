package org.coppice.benchmarks.harness;

import java.util.List;

/**
 * A named set of {@code coppice solve} flags.
 *
 * @param baseline whether the others are compared with it, or with the fastest of several such
 */
record Configuration(String name, List<String> flags, boolean baseline) {
  static final List<Configuration> DEFAULTS =
      List.of(
          new Configuration("benders", List.of(), false),
          extensive("simplex"),
          extensive("interior-point"));

  private static Configuration extensive(String method) {
    return new Configuration(method, List.of("--method", "extensive", "--lp-method", method), true);
  }
}
