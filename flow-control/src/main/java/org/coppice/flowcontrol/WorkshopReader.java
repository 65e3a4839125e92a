package org.coppice.flowcontrol;

import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.coppice.io.InputException;
import org.coppice.io.files.TextFiles;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;

/** Reads workshops from TOML files, which may be gzipped. One without a name gets the file's. */
public final class WorkshopReader {
  private static final int FORMAT_VERSION = 1;
  private static final int MAX_CHARACTERS = 2 << 20;
  private static final int MAX_NESTING = 16;
  private static final double SHORTEST_MEAN_TIME = 1e-12;

  private WorkshopReader() {}

  /**
   * Reads a workshop.
   *
   * @throws InputException naming the line and the cause of what is wrong
   */
  public static Workshop read(Path file) {
    return read(file, builder -> {});
  }

  /**
   * Reads a workshop and changes it before it is checked, so that a change can mend a step that is
   * too long.
   *
   * @throws InputException naming the cause of what is wrong, and its line if the file is at fault
   */
  public static Workshop read(Path file, Consumer<WorkshopBuilder> changes) {
    Section top = parse(file);
    WorkshopBuilder builder = describe(file, top);
    try {
      changes.accept(builder);
      return builder.build();
    } catch (WorkshopFault fault) {
      boolean inFile = hasFault(describe(file, top), fault);
      throw new InputException(file, inFile ? top.lineOf(fault.path()) : 0, fault.reason());
    }
  }

  private static boolean hasFault(WorkshopBuilder unchanged, WorkshopFault fault) {
    try {
      unchanged.build();
      return false;
    } catch (WorkshopFault own) {
      return own.reason().equals(fault.reason());
    }
  }

  private static Section parse(Path file) {
    String text = TextFiles.read(file);
    if (text.length() > MAX_CHARACTERS) {
      throw new InputException(
          file, "a workshop file holds 2 MiB at most; build a larger workshop through the API");
    }
    TomlParseResult toml = tryParse(text);
    if (toml == null) {
      throw new InputException(
          file, lineThatBreaksTheParser(text), "this is not valid TOML, here or just above");
    }
    if (toml.hasErrors()) {
      TomlParseError first = toml.errors().get(0);
      throw new InputException(
          file, first.position().line(), "this is not valid TOML: " + first.getMessage());
    }
    return new Section(file, toml, "", 0);
  }

  /** Returns null where the parser itself fails, as it does on some unclosed inline tables. */
  private static @Nullable TomlParseResult tryParse(String text) {
    try {
      return Toml.parse(text, TomlParseOptions.sourceless().withMaxNestingDepth(MAX_NESTING));
    } catch (RuntimeException e) {
      return null;
    }
  }

  private static int lineThatBreaksTheParser(String text) {
    List<String> lines = Splitter.on('\n').splitToList(text);
    int survived = 0;
    int broken = lines.size();
    while (broken - survived > 1) {
      int middle = (survived + broken) / 2;
      if (tryParse(String.join("\n", lines.subList(0, middle))) == null) {
        broken = middle;
      } else {
        survived = middle;
      }
    }
    return broken;
  }

  private static WorkshopBuilder describe(Path file, Section top) {
    if (top.has("format_version") && top.count("format_version") != FORMAT_VERSION) {
      throw top.error(
          "format_version", "this version of Coppice reads format_version " + FORMAT_VERSION);
    }
    top.allowing("format_version", "name", "time_unit", "horizon", "machine", "part", "route");
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)(\\.toml)?(\\.gz)?$", "");
    WorkshopBuilder builder = Workshop.builder(top.has("name") ? top.label("name") : name);
    if (top.has("time_unit")) {
      builder.timeUnit(top.label("time_unit"));
    }
    horizon(top.section("horizon"), builder);
    for (Section machine : top.sections("machine", "machine")) {
      builder.addMachine(machine(machine));
      builder.adaptsToLongSteps |= machine.has("mtbf") || machine.has("mttr");
    }
    for (Section part : top.sections("part", "part")) {
      builder.addPart(part(part, builder));
    }
    for (Section route : top.sections("route", "route")) {
      builder.addRoute(route.allowing("part", "steps").text("part"), steps(route));
    }
    return builder;
  }

  private static void horizon(Section horizon, WorkshopBuilder builder) {
    horizon.allowing("periods", "step", "transitions", "capacity", "discount_rate");
    if (horizon.holds("periods", String.class) && horizon.text("periods").equals("infinite")) {
      builder.stationary();
    } else {
      builder.periods(horizon.count("periods"));
    }
    builder.steps = series(horizon, "step", builder);
    builder.discountRate(horizon.number("discount_rate", 0));
    if (horizon.has("transitions")) {
      builder.transitions(horizon.keyword("transitions", TransitionRule.values()));
    }
    if (horizon.has("capacity")) {
      builder.capacityRule(horizon.keyword("capacity", CapacityRule.values()));
    }
  }

  private static Series series(Section section, String key, WorkshopBuilder builder) {
    return builder.stationary
        ? Series.of(section.number(key))
        : section.series(key, builder.periods);
  }

  private static Machine machine(Section machine) {
    machine.allowing(
        "name", "count", "failure_rate", "repair_rate", "mtbf", "mttr", "initially_up");
    double failureRate = rate(machine, "failure_rate", "mtbf");
    int count = machine.has("count") ? machine.count("count") : 1;
    int up =
        count > 1 && machine.holds("initially_up", Number.class)
            ? machine.count("initially_up")
            : machine.flag("initially_up", true) ? count : 0;
    if ((failureRate > 0 || up < count) && !machine.has("repair_rate") && !machine.has("mttr")) {
      throw machine.error(
          "repair_rate",
          machine.has("mtbf")
              ? "\"mttr\" is missing"
              : "\"repair_rate\" is missing; write 0 if the machine is never repaired");
    }
    return Machine.unreliable(
            machine.text("name"), failureRate, rate(machine, "repair_rate", "mttr"))
        .withCount(count)
        .withInitiallyDown(count - up);
  }

  /** Reads a rate, or the mean time that is its reciprocal. */
  private static double rate(Section machine, String rate, String meanTime) {
    if (!machine.has(meanTime)) {
      return machine.number(rate, 0);
    }
    if (machine.has(rate)) {
      throw machine.error(meanTime, "give " + meanTime + " or " + rate + ", not both");
    }
    double time = machine.number(meanTime);
    if (!(time >= SHORTEST_MEAN_TIME)) {
      throw machine.error(meanTime, meanTime + " must be positive, and at least 1e-12");
    }
    return 1 / time;
  }

  private static Part part(Section section, WorkshopBuilder builder) {
    section.allowing(
        "name",
        "demand",
        "demand_factors",
        "demand_probabilities",
        "inventory_cost",
        "backlog_cost",
        "initial_surplus");
    Part part =
        new Part(
            section.text("name"),
            series(section, "demand", builder),
            section.number("inventory_cost"),
            section.number("backlog_cost"),
            section.number("initial_surplus", 0));
    return section.has("demand_factors") || section.has("demand_probabilities")
        ? part.withRandomDemand(demandLevels(section))
        : part;
  }

  private static List<Part.DemandLevel> demandLevels(Section part) {
    double[] factors = part.numbers("demand_factors");
    if (factors.length == 0) {
      throw part.error("demand_factors", "demand_factors needs at least one value");
    }
    double[] probabilities = new double[factors.length];
    Arrays.fill(probabilities, 1.0 / factors.length);
    if (part.has("demand_probabilities")) {
      probabilities = part.numbers("demand_probabilities");
    }
    if (probabilities.length != factors.length) {
      throw part.error(
          "demand_probabilities",
          "there are "
              + probabilities.length
              + " probabilities for "
              + factors.length
              + " factors");
    }
    List<Part.DemandLevel> levels = new ArrayList<>();
    for (int k = 0; k < factors.length; k++) {
      levels.add(new Part.DemandLevel(factors[k], probabilities[k]));
    }
    return levels;
  }

  private static List<Operation> steps(Section route) {
    List<Operation> steps = new ArrayList<>();
    for (Section step : route.sections("steps", "step")) {
      step.allowing(
          "machine", "time", "alternatives", "wip_cost", "initial_level", "capacity", "yield");
      Operation operation =
          Operation.on(step.text("machine"), step.number("time"))
              .withWipCost(step.number("wip_cost", 0))
              .withInitialLevel(step.number("initial_level", 0))
              .withCapacity(step.number("capacity", Double.POSITIVE_INFINITY))
              .withYield(step.number("yield", 1));
      if (step.has("alternatives")) {
        for (Section other : step.sections("alternatives", "alternative")) {
          other.allowing("machine", "time");
          operation = operation.orOn(other.text("machine"), other.number("time", operation.time()));
        }
      }
      steps.add(operation);
    }
    return steps;
  }
}
