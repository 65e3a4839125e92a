package org.coppice.benchmarks.harness;

import java.util.List;

/**
 * A solver and its flags, under a name.
 *
 * @param baseline whether the others are compared with it, or with the fastest of several such
 * @param optional whether it runs only when the command line names it
 */
record Configuration(
    String name, Contestant solver, List<String> flags, boolean baseline, boolean optional) {
  /** Returns nested Benders, against the deterministic equivalent by either method. */
  static List<Configuration> defaults(Contestant coppice) {
    return List.of(
        new Configuration("benders", coppice, List.of(), false, false),
        extensive(coppice, "simplex"),
        extensive(coppice, "interior-point"));
  }

  Configuration asChallenger() {
    return new Configuration(name, solver, flags, false, optional);
  }

  private static Configuration extensive(Contestant coppice, String method) {
    List<String> flags = List.of("--method", "extensive", "--lp-method", method);
    return new Configuration(method, coppice, flags, true, false);
  }
}
