package org.coppice.cli.workshop;

import static org.coppice.cli.report.Figures.estimate;
import static org.coppice.cli.report.Figures.percent;

import com.google.common.collect.ImmutableMap;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.coppice.benders.Controller;
import org.coppice.benders.Decision;
import org.coppice.benders.Policy;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.policy.ContinuousTime;
import org.coppice.flowcontrol.policy.Performance;
import org.coppice.flowcontrol.policy.SimpleRule;
import org.coppice.flowcontrol.policy.Trajectories;
import org.coppice.model.Outcome;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.SolveOptions;
import org.jspecify.annotations.Nullable;

/** How a plant does in continuous time under a policy, and perhaps under the simple rules. */
public final class PlantView {
  private record Rival(String key, String name, SimpleRule rule, Trajectories runs) {}

  private final Workshop workshop;
  private final Trajectories policy;
  private final List<Table> opening = new ArrayList<>();
  private final List<Rival> rivals = new ArrayList<>();

  PlantView(Trajectories policy) {
    this.policy = policy;
    workshop = policy.workshop();
  }

  /**
   * Runs a policy, and the simple rules on the same failures.
   *
   * @param periods how many to run; null for the whole horizon
   */
  public static PlantView compared(
      WorkshopProgram model,
      Policy trained,
      int paths,
      @Nullable Integer periods,
      SolveOptions options) {
    PlantView view =
        new PlantView(
            periods == null
                ? ContinuousTime.simulate(model, trained, paths, options)
                : ContinuousTime.simulate(model, trained, paths, periods, options));
    try (Controller controller = trained.open()) {
      Decision first = controller.decide(trained.program().root(), Outcome.none(), variable -> 0);
      view.opening.addAll(
          WorkshopView.rates(
              model.workshop(),
              model.rates(0, first::value),
              model.stocks(0, first::value),
              false));
    }
    view.add("base_stock", "Base stock", SimpleRule.baseStock(view.workshop, options), options);
    view.add(
        "mean_capacity", "Mean capacity", SimpleRule.meanCapacity(view.workshop, options), options);
    return view;
  }

  private void add(String key, String name, SimpleRule rule, SolveOptions options) {
    rivals.add(
        new Rival(
            key, name, rule, ContinuousTime.simulate(workshop, rule, policy.pathCount(), options)));
  }

  /** Returns the policy's paths. */
  public TrajectoryView paths() {
    return new TrajectoryView(policy);
  }

  /** Prints the measures, and how the rules compare. */
  public void print(PrintWriter out) {
    out.println(Text.printable(basis()));
    WorkshopView.print(List.of(measures(), parts(), machines()), out);
    out.println();
    rivals.forEach(rival -> out.println(verdict(rival)));
  }

  /** Adds the first decision, if the policy was compared, then service and stocks. */
  public void describe(Report report) {
    if (!opening.isEmpty()) {
      WorkshopView.warn(workshop, report);
      WorkshopView.addRates(workshop, opening, report);
    }
    report.section("Service and cost");
    rivals.forEach(rival -> report.text(verdict(rival)));
    report.table(measures()).text(basis());
    if (workshop.parts().size() > 1) {
      report.table(parts());
    }
    report.details("Utilisation of each machine", machines());
    if (!rivals.isEmpty()) {
      Table levels = new Table("Stock", "Base-stock level");
      baseStock().forEach((stock, level) -> levels.row(stock, Quantities.roughly(level)));
      report.details("The tuned base-stock levels", levels);
    }
    paths().addCharts(report.section("Stocks"));
  }

  /** Returns the measures under the keys {@code policy}, {@code base_stock} and so on. */
  public Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("paths", policy.pathCount());
    json.put("periods", workshop.periods());
    json.put("policy", json(policy));
    for (Rival rival : rivals) {
      Map<String, Object> own = json(rival.runs);
      own.put("policy_saves", json(policy.savingOver(rival.runs)));
      own.put("targets", rival.rule.targets(0));
      json.put(rival.key, own);
    }
    return json;
  }

  private Map<String, Object> json(Trajectories runs) {
    Performance plant = runs.performance();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("cost", json(runs.interval()));
    json.put("wip_cost", json(plant.wipCost()));
    json.put("inventory_cost", json(plant.inventoryCost()));
    json.put("backlog_cost", json(plant.backlogCost()));
    json.put("service_level", json(plant.serviceLevel()));
    json.put("backlog", json(plant.backlog()));
    json.put("inventory", json(plant.inventory()));
    json.put("work_in_process", json(plant.workInProcess()));
    json.put("throughput", json(plant.throughput()));
    Map<String, Object> parts = new LinkedHashMap<>();
    for (Part part : workshop.parts()) {
      Map<String, Object> own = new LinkedHashMap<>();
      own.put("service_level", json(plant.serviceLevel(part.name())));
      own.put("backlog", json(plant.backlog(part.name())));
      own.put("inventory", json(plant.inventory(part.name())));
      own.put("throughput", json(plant.throughput(part.name())));
      parts.put(part.name(), own);
    }
    json.put("parts", parts);
    Map<String, Object> machines = new LinkedHashMap<>();
    workshop.machines().forEach(m -> machines.put(m.name(), json(plant.utilisation(m.name()))));
    json.put("utilisation", machines);
    return json;
  }

  private static Map<String, Object> json(ConfidenceInterval interval) {
    return ImmutableMap.of(
        "mean",
        interval.mean(),
        "confidence_interval",
        List.of(interval.lower(), interval.upper()));
  }

  private Map<String, Double> baseStock() {
    return rivals.get(0).rule.targets(0);
  }

  private String basis() {
    return "In continuous time, over "
        + WorkshopView.time(workshop, workshop.horizon())
        + ": means of "
        + Text.count(policy.pathCount())
        + " paths, with 95% intervals."
        + (rivals.isEmpty() ? "" : " All three meet the same failures.");
  }

  private String verdict(Rival rival) {
    ConfidenceInterval saving = policy.savingOver(rival.runs);
    String rule =
        rival.key.equals("base_stock") ? "the tuned base-stock rule" : "planning on mean capacity";
    if (saving.lower() <= 0 && saving.upper() >= 0) {
      return "The policy cannot be told from "
          + rule
          + ": it saves "
          + estimate(saving).text()
          + ".";
    }
    boolean wins = saving.mean() > 0;
    double share = Math.abs(saving.mean()) / rival.runs.interval().mean();
    return "The policy costs "
        + estimate(wins ? saving : rival.runs.savingOver(policy)).text()
        + (wins ? " less than " : " more than ")
        + rule
        + (Double.isFinite(share) ? " (" + Text.number(100 * share, 2) + "%)." : ".");
  }

  private Table measures() {
    Table table =
        new Table(
            Stream.concat(Stream.of("Measure", "Policy"), rivals.stream().map(Rival::name))
                .toArray(String[]::new));
    row(table, "Cost", runs -> estimate(runs.interval()));
    row(table, "Cost of work in process", runs -> estimate(runs.performance().wipCost()));
    row(table, "Cost of inventory", runs -> estimate(runs.performance().inventoryCost()));
    row(table, "Cost of backlog", runs -> estimate(runs.performance().backlogCost()));
    row(table, "Service level", runs -> percent(runs.performance().serviceLevel()));
    row(table, "Backlog", runs -> estimate(runs.performance().backlog()));
    row(table, "Inventory", runs -> estimate(runs.performance().inventory()));
    row(table, "Work in process", runs -> estimate(runs.performance().workInProcess()));
    row(table, "Throughput", runs -> estimate(runs.performance().throughput()));
    return table;
  }

  private void row(Table table, String label, Function<Trajectories, Table.Figure> measure) {
    List<Object> cells = new ArrayList<>(List.of(label, measure.apply(policy)));
    rivals.forEach(rival -> cells.add(measure.apply(rival.runs)));
    table.row(cells.toArray());
  }

  private Table parts() {
    Performance plant = policy.performance();
    Table table = new Table("Part", "Service level", "Backlog", "Inventory", "Throughput");
    for (Part part : workshop.parts()) {
      String name = part.name();
      table.row(
          name,
          percent(plant.serviceLevel(name)),
          estimate(plant.backlog(name)),
          estimate(plant.inventory(name)),
          estimate(plant.throughput(name)));
    }
    return table;
  }

  private Table machines() {
    Performance plant = policy.performance();
    Table table = new Table("Machine", "Utilisation");
    for (Machine machine : workshop.machines()) {
      table.row(machine, percent(plant.utilisation(machine.name())));
    }
    return table;
  }
}
