package org.coppice.cli.workshop;

import com.google.common.base.Suppliers;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.coppice.benders.BendersResult;
import org.coppice.benders.Policy;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.HorizonOptions;
import org.coppice.cli.command.Problem;
import org.coppice.cli.command.RiskChoice;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.flowcontrol.Formulation;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.WorkshopReader;
import org.coppice.flowcontrol.policy.ContinuousTime;
import org.coppice.io.InputException;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** A workshop as the general commands see it: its decisions are rates, shown by name. */
public final class WorkshopProblem implements Problem {
  /** A report's simulation decides about this many periods. */
  private static final int PERIODS_FOR_REPORT = 20_000;

  private static final int FEWEST_PATHS = 20;
  private static final int MOST_PATHS = 1000;

  /**
   * Under risk only hulls give an upper bound, and they need the chain's few state variables. Their
   * work grows with the square of the machine states.
   */
  private static final int MOST_STATES_FOR_HULLS = 64;

  private final Workshop workshop;
  private final Supplier<WorkshopProgram> model;

  private WorkshopProblem(Workshop workshop, Supplier<WorkshopProgram> model) {
    this.workshop = workshop;
    this.model = Suppliers.memoize(model::get);
  }

  /** Reads a workshop file, and warns if its demand is too high or its step too long. */
  public static WorkshopProblem read(Path file, HorizonOptions horizon, Console console) {
    Workshop workshop = readWorkshop(file, horizon, console);
    return new WorkshopProblem(workshop, () -> WorkshopProgram.of(workshop));
  }

  static Workshop readWorkshop(Path file, HorizonOptions horizon, Console console) {
    Workshop workshop =
        WorkshopReader.read(
            file,
            builder -> {
              horizon.step().ifPresent(builder::step);
              horizon.periods().ifPresent(builder::periods);
            });
    WorkshopView.warnings(workshop).forEach(console::warn);
    return workshop;
  }

  /** Returns the workshop together with its program. */
  public WorkshopProgram model() {
    return model.get();
  }

  @Override
  public StochasticProgram program() {
    return model().program();
  }

  @Override
  public Problem forTraining(@Nullable Path policy, RiskChoice risk) {
    if (Formulation.suitedTo(workshop) == Formulation.CHAIN
        || risk.namesNode()
        || (!risk.isNeutral() && workshop.machineStateCount() <= MOST_STATES_FOR_HULLS)) {
      return this;
    }
    WorkshopProblem factored =
        new WorkshopProblem(workshop, () -> WorkshopProgram.of(workshop, Formulation.FACTORED));
    return policy == null || !Files.exists(policy) || suits(policy, risk.apply(factored.program()))
        ? factored
        : this;
  }

  private static boolean suits(Path policy, StochasticProgram program) {
    try {
      Policy.load(policy, program);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  @Override
  public void printDecisions(Result result, PrintWriter out) {
    out.println(WorkshopView.ratesHeading(workshop) + ":");
    WorkshopView.print(tables(result), out);
  }

  @Override
  public void describe(Result result, Report report) {
    WorkshopView.warn(workshop, report);
    if (result.solution().isPresent()) {
      WorkshopView.addRates(workshop, tables(result), report);
      describeRuns(result, report);
    }
    WorkshopView.describe(workshop, report);
  }

  private void describeRuns(Result result, Report report) {
    int paths =
        workshop.isStationary()
            ? FEWEST_PATHS
            : Math.min(MOST_PATHS, PERIODS_FOR_REPORT / workshop.periods());
    if (result instanceof BendersResult trained
        && result.status() != Status.INTERRUPTED
        && paths >= FEWEST_PATHS
        && result.program().nodes().equals(program().nodes())) {
      new PlantView(
              ContinuousTime.simulate(model(), trained.policy(), paths, SolveOptions.defaults()))
          .describe(report);
    }
  }

  private List<Table> tables(Result result) {
    return WorkshopView.rates(
        workshop,
        model().rates(0, result::value),
        model().stocks(0, result::value),
        result.status() == Status.OPTIMAL);
  }
}
