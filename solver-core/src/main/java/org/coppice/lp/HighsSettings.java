package org.coppice.lp;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.coppice.highs.Highs;
import org.coppice.highs.HighsException;
import org.coppice.highs.ModelStatus;
import org.coppice.lp.WorkLimit.Run;
import org.coppice.support.WorkMeter;

/** The ways of running HiGHS. One table serves first attempts and the retries after trouble. */
enum HighsSettings {
  WARM(Map.of()),
  COLD(Map.of("simplex_scale_strategy", "2")),
  PRESOLVED(
      Map.of(
          "presolve",
          "on",
          "simplex_scale_strategy",
          "2",
          "simplex_dual_edge_weight_strategy",
          "-1")),
  INTERIOR(Map.of("presolve", "on", "solver", "ipm", "simplex_scale_strategy", "2")),
  PRIMAL(
      Map.of(
          "simplex_strategy",
          "4",
          "simplex_scale_strategy",
          "4",
          "dual_feasibility_tolerance",
          "1e-7")),
  TOLERANT(
      Map.of(
          "simplex_scale_strategy",
          "2",
          "dual_feasibility_tolerance",
          "1e-7",
          "primal_feasibility_tolerance",
          "1e-6")),
  INTEGER(
      Map.of(
          "presolve",
          "on",
          "solver",
          "choose",
          "simplex_scale_strategy",
          "2",
          "dual_feasibility_tolerance",
          "1e-7")),
  STRICT_INTEGER(
      Map.of(
          "solver", "choose", "simplex_scale_strategy", "2", "mip_feasibility_tolerance", "1e-10")),
  /** A search that ends with its root, or before that with its first point. */
  FIRST_POINT(
      Map.of(
          "presolve", "on",
          "solver", "choose",
          "simplex_scale_strategy", "2",
          "dual_feasibility_tolerance", "1e-7",
          "mip_max_nodes", "1",
          "mip_max_improving_sols", "1"));

  /** Times the root of a program's rows and columns, it fits most searches within a factor of 2. */
  private static final double WORK_PER_TICK = 900;

  private static final String SIMPLEX_LIMIT = "simplex_iteration_limit";
  private static final String PERTURBATION = "dual_simplex_cost_perturbation_multiplier";

  /** What holds between attempts. It suits small programs that arrive scaled. */
  private static final Map<String, String> BASE =
      Map.ofEntries(
          // The scheduler is per calling thread, so any other value starts a pool for each.
          Map.entry("threads", "1"),
          Map.entry("solver", "simplex"),
          Map.entry("presolve", "off"),
          Map.entry("simplex_strategy", "1"),
          Map.entry("simplex_scale_strategy", "0"),
          Map.entry("simplex_dual_edge_weight_strategy", "1"),
          // Perturbed costs break ties at random, and then equal nodes lead to unequal states.
          Map.entry(PERTURBATION, "0"),
          Map.entry("primal_feasibility_tolerance", "1e-7"),
          Map.entry("dual_feasibility_tolerance", "1e-9"),
          Map.entry("mip_feasibility_tolerance", "1e-7"),
          Map.entry("mip_rel_gap", "1e-9"),
          Map.entry("mip_abs_gap", "0"),
          Map.entry("mip_max_nodes", String.valueOf(Integer.MAX_VALUE)),
          Map.entry("mip_max_improving_sols", String.valueOf(Integer.MAX_VALUE)),
          // The least that HiGHS allows. A dropped entry can make a cut invalid.
          Map.entry("small_matrix_value", "1e-12"),
          Map.entry("large_matrix_value", String.valueOf(HighsRange.LIMIT)));

  /** Options that are switched off in the versions of HiGHS that have them. */
  private static final List<String> UNWANTED =
      List.of(
          "simplex_initial_condition_check",
          // This heuristic takes 10 ms however small the program, and a root is solved many times.
          "mip_heuristic_run_feasibility_jump");

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  private final Map<String, String> overrides;

  HighsSettings(Map<String, String> overrides) {
    this.overrides = overrides;
  }

  static Highs newInstance() {
    Highs highs = new Highs();
    BASE.forEach(highs::setOption);
    for (String option : UNWANTED) {
      try {
        highs.setOption(option, "false");
      } catch (HighsException e) {
        // HiGHS 1.15 lacks the first, and 1.10 the second.
      }
    }
    return highs;
  }

  /** Returns what to try, in order, until one attempt gives a verdict. */
  static List<HighsSettings> attempts(LpMethod method) {
    return switch (method) {
      case WARM_SIMPLEX -> List.of(WARM, COLD, PRESOLVED, INTERIOR, PRIMAL, TOLERANT);
      case SIMPLEX -> List.of(PRESOLVED, COLD, INTERIOR, PRIMAL, TOLERANT);
      case INTERIOR_POINT -> List.of(INTERIOR, COLD, PRESOLVED, PRIMAL, TOLERANT);
    };
  }

  /** Returns the same for a search over integer columns. Large entries need the strict way. */
  static List<HighsSettings> searches(boolean largeEntries) {
    if (Highs.version().startsWith("1.14.")) {
      // Its presolve cuts off the optimum of everyday programs, however large.
      return List.of(STRICT_INTEGER);
    }
    return largeEntries ? List.of(STRICT_INTEGER, INTEGER) : List.of(INTEGER, STRICT_INTEGER);
  }

  /** Presolve is known to mistake unbounded programs for infeasible ones. */
  boolean presolves() {
    return overrides.containsKey("presolve");
  }

  ModelStatus run(Highs highs, WorkLimit limit, BooleanSupplier stop) {
    if (this == WARM) {
      impose(highs, SIMPLEX_LIMIT, limit, Run.WARM_SIMPLEX);
      return metered(highs, stop);
    }
    highs.clearSolver();
    impose(highs, SIMPLEX_LIMIT, limit, Run.COLD_SIMPLEX);
    impose(highs, "ipm_iteration_limit", limit, Run.INTERIOR_POINT);
    Map<String, String> options = new HashMap<>(overrides);
    // A long way from the optimum, perturbation keeps the simplex method from stalling.
    options.put(PERTURBATION, "1");
    return run(highs, options, stop);
  }

  /** Goes on from this attempt's last basis, with the finest tolerances. */
  ModelStatus refine(Highs highs, WorkLimit limit, BooleanSupplier stop) {
    impose(highs, SIMPLEX_LIMIT, limit, Run.REFINEMENT);
    Map<String, String> options = bySimplex();
    options.put("primal_feasibility_tolerance", "1e-10");
    options.put("dual_feasibility_tolerance", "1e-10");
    return run(highs, options, stop);
  }

  /** Goes on from this attempt's last basis, with its own tolerances. */
  ModelStatus resume(Highs highs, WorkLimit limit, BooleanSupplier stop) {
    impose(highs, SIMPLEX_LIMIT, limit, Run.WARM_SIMPLEX);
    return run(highs, bySimplex(), stop);
  }

  private Map<String, String> bySimplex() {
    Map<String, String> options = new HashMap<>(overrides);
    options.put("solver", "simplex");
    return options;
  }

  private static ModelStatus metered(Highs highs, BooleanSupplier stop) {
    ModelStatus status = highs.run(stop);
    WorkMeter.add(highs.ticks() * workPerTick(highs));
    return status;
  }

  /** Returns about the nanoseconds from one of HiGHS's ticks to the next. */
  static long workPerTick(Highs highs) {
    return (long) (WORK_PER_TICK * Math.sqrt(highs.rowCount() + highs.columnCount()));
  }

  private static void impose(Highs highs, String option, WorkLimit limit, Run run) {
    long size = (long) highs.rowCount() + highs.columnCount();
    highs.setOption(option, Ints.saturatedCast(limit.iterations(run, size)));
  }

  private static ModelStatus run(Highs highs, Map<String, String> overrides, BooleanSupplier stop) {
    overrides.forEach(highs::setOption);
    try {
      return metered(highs, stop);
    } finally {
      overrides.keySet().forEach(name -> highs.setOption(name, requireNonNull(BASE.get(name))));
    }
  }
}
