package org.coppice.cli.output;

import com.google.common.collect.ImmutableMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.cli.report.Text;
import org.coppice.extensive.ExtensiveForm;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

/** The size of a program, in words and in JSON. */
public final class Sizes {
  private Sizes() {}

  public static String scenarios(StochasticProgram program) {
    return program.scenarioCount().map(Text::count).orElse("infinitely many");
  }

  /** Returns a line such as "farmer: minimize, 2 stages, 3 scenarios". */
  public static String headline(StochasticProgram program) {
    return Text.printable(program.name()) + ": " + shape(program);
  }

  public static String shape(StochasticProgram program) {
    return Text.name(program.sense())
        + ", "
        + counted(Text.count(program.stages().size()), "stage")
        + program
            .cycle()
            .map(cycle -> " that repeat from stage " + (cycle.firstStage() + 1))
            .orElse("")
        + ", "
        + counted(scenarios(program), "scenario");
  }

  /** Returns the keys {@code stages} and {@code scenarios}. */
  public static Map<String, @Nullable Object> json(StochasticProgram program) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("stages", program.stages().size());
    json.put("scenarios", program.scenarioCount().orElse(null));
    return json;
  }

  public static String extensiveForm(StochasticProgram program) {
    if (program.cycle().isPresent()) {
      return "none, because the program has a cycle";
    }
    if (program.scenarioCount().isEmpty()) {
      return "none, because a distribution is continuous";
    }
    ExtensiveForm form = ExtensiveForm.of(program);
    return String.join(
        ", ",
        counted(Text.count(form.nodeCount()), "node"),
        counted(Text.count(form.rowCount()), "row"),
        counted(Text.count(form.columnCount()), "column"),
        counted(Text.count(form.entryCount()), "coefficient"));
  }

  public static Map<String, Double> extensiveFormJson(StochasticProgram program) {
    ExtensiveForm form = ExtensiveForm.of(program);
    return ImmutableMap.of(
        "nodes", form.nodeCount(),
        "rows", form.rowCount(),
        "columns", form.columnCount(),
        "entries", form.entryCount());
  }

  private static String counted(String count, String noun) {
    return count + " " + noun + (count.equals("1") ? "" : "s");
  }
}
