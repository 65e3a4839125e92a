package org.coppice.cli.workshop;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.HorizonOptions;
import org.coppice.cli.command.Problem;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.WorkshopReader;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;

/** A workshop as the general commands see it: its decisions are rates, shown by name. */
public final class WorkshopProblem implements Problem {
  private final WorkshopProgram model;

  private WorkshopProblem(Workshop workshop) {
    model = WorkshopProgram.of(workshop);
  }

  /** Reads a workshop file, and warns if its demand exceeds its capacity. */
  public static WorkshopProblem read(Path file, HorizonOptions horizon, Console console) {
    return new WorkshopProblem(readWorkshop(file, horizon, console));
  }

  static Workshop readWorkshop(Path file, HorizonOptions horizon, Console console) {
    Workshop workshop =
        WorkshopReader.read(
            file,
            builder -> {
              horizon.step().ifPresent(builder::step);
              horizon.periods().ifPresent(builder::periods);
            });
    workshop.capacityWarning().ifPresent(console::warn);
    return workshop;
  }

  /** Returns the workshop together with its program. */
  public WorkshopProgram model() {
    return model;
  }

  @Override
  public StochasticProgram program() {
    return model.program();
  }

  @Override
  public void printDecisions(Result result, PrintWriter out) {
    out.println(heading() + ":");
    WorkshopView.print(tables(result), out);
  }

  @Override
  public void describe(Result result, Report report) {
    WorkshopView.describe(model.workshop(), report);
    if (result.solution().isPresent()) {
      report.section(heading());
      tables(result).forEach(report::table);
    }
  }

  private String heading() {
    return "Rates in period 1 (" + model.workshop().initialState() + ")";
  }

  private List<Table> tables(Result result) {
    return WorkshopView.rates(
        model.workshop(), model.rates(0, result::value), model.stocks(0, result::value));
  }
}
