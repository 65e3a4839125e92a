package org.coppice.flowcontrol;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.coppice.io.InputException;
import org.coppice.io.files.TextFiles;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;

/** Reads workshops from TOML files, which may be gzipped. The file gives the workshop its name. */
public final class WorkshopReader {
  private static final int FORMAT_VERSION = 1;
  private static final int MAX_CHARACTERS = 2 << 20;
  private static final int MAX_NESTING = 16;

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
    top.allowing("format_version", "horizon", "machine", "part", "route");
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)(\\.toml)?(\\.gz)?$", "");
    WorkshopBuilder builder = Workshop.builder(name);
    Section horizon = top.section("horizon").allowing("periods", "step", "transitions");
    builder.periods(horizon.count("periods"));
    builder.steps = horizon.series("step", builder.periods);
    if (horizon.has("transitions")) {
      builder.transitions(rule(horizon));
    }
    for (Section machine : top.sections("machine", "machine")) {
      builder.addMachine(machine(machine));
    }
    for (Section part : top.sections("part", "part")) {
      builder.addPart(part(part, builder.periods));
    }
    for (Section route : top.sections("route", "route")) {
      builder.addRoute(route.allowing("part", "steps").text("part"), steps(route));
    }
    return builder;
  }

  private static TransitionRule rule(Section horizon) {
    String word = horizon.text("transitions");
    Map<String, TransitionRule> rules =
        Maps.uniqueIndex(List.of(TransitionRule.values()), rule -> Ascii.toLowerCase(rule.name()));
    TransitionRule rule = rules.get(Ascii.toLowerCase(word));
    if (rule == null) {
      throw horizon.error("transitions", Names.unknown("transitions", word, rules.keySet()));
    }
    return rule;
  }

  private static Machine machine(Section machine) {
    machine.allowing("name", "failure_rate", "repair_rate", "initially_up");
    double failureRate = machine.number("failure_rate", 0);
    boolean up = machine.flag("initially_up", true);
    if ((failureRate > 0 || !up) && !machine.has("repair_rate")) {
      throw machine.error(
          "repair_rate", "\"repair_rate\" is missing; write 0 if the machine is never repaired");
    }
    return Machine.unreliable(machine.text("name"), failureRate, machine.number("repair_rate", 0))
        .withInitiallyUp(up);
  }

  private static Part part(Section part, int periods) {
    part.allowing("name", "demand", "inventory_cost", "backlog_cost", "initial_surplus");
    return new Part(
        part.text("name"),
        part.series("demand", periods),
        part.number("inventory_cost"),
        part.number("backlog_cost"),
        part.number("initial_surplus", 0));
  }

  private static List<Operation> steps(Section route) {
    List<Operation> steps = new ArrayList<>();
    for (Section step : route.sections("steps", "step")) {
      step.allowing("machine", "time", "wip_cost", "initial_level");
      steps.add(
          Operation.on(step.text("machine"), step.number("time"))
              .withWipCost(step.number("wip_cost", 0))
              .withInitialLevel(step.number("initial_level", 0)));
    }
    return steps;
  }
}
