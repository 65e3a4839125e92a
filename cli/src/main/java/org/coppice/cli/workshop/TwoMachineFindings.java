package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.report.Chart;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.TransitionRule;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.policy.Grid;
import org.coppice.flowcontrol.policy.GridPoint;
import org.coppice.flowcontrol.policy.WorkshopSolver;
import org.coppice.io.files.CsvWriter;
import org.coppice.model.Outcome;

/** Figures 8 to 10 and 12: the two-machine workshop on the paper's grid. */
final class TwoMachineFindings implements Findings {
  private static final Workshop WORKSHOP = PaperWorkshops.twoMachine();
  private static final double[] AXIS = Grid.range(-200, 700, 100);
  private static final MachineState UP = MachineState.allUp();
  private static final MachineState SECOND_DOWN = MachineState.down("M2");
  private static final double SAME_RATE = 0.5;

  private final WorkshopProgram model = WorkshopProgram.of(WORKSHOP);
  private final GridView grid;
  private final double tolerance;

  /** What it costs at a surplus of 700 to keep to the rates that are best at 500. */
  private final double costOfSaturation;

  TwoMachineFindings(BendersSolver benders) {
    Grid stocks = Grid.of("P1", AXIS).and("P2", AXIS);
    grid =
        new GridView(
            WORKSHOP,
            WorkshopSolver.create(benders).grid(WORKSHOP, stocks, WORKSHOP.machineStates()));
    Proofs.require(grid.status());
    tolerance = Math.max(2 * benders.options().gap(), 1e-8);
    Outcome forced =
        model.startingFrom(section(700).stocks()).and(model.runningAt(section(500).rates()));
    costOfSaturation =
        Proofs.solve(benders, model.program().withFirstStage(forced)).objective()
            - section(700).cost();
  }

  @Override
  public List<Claim> claims() {
    double scenarios = model.program().scenarioCount().orElseThrow().doubleValue();
    return List.of(
        jointChain(),
        new Claim(
            "Section 6.2",
            "There are about 16,000 scenarios, of which 10,000 are sampled.",
            "There are " + Text.count(scenarios) + ", and all are solved.",
            Math.abs(scenarios - 16_000) < 1000),
        emptyBuffers(),
        new Claim(
            "Figure 8",
            "The cost is least on a plateau.",
            "%s grid points share the least cost, %s."
                .formatted(plateauPoints(UP), text(leastCost(UP))),
            plateauPoints(UP) > 1),
        otherStates(),
        notBangBang(),
        priority(),
        new Claim(
            "Figure 12",
            "A surplus of P2 above 300 also hedges for P1.",
            "P1 is made at %s when P2 is at 300, and at %s when it is at 400."
                .formatted(text(made("P1", 300)), text(made("P1", 400))),
            made("P1", 400) < made("P1", 300) - SAME_RATE),
        new Claim(
            "Figure 12",
            "Cross-hedging saturates: a surplus of P2 above 500 acts as one of 500 does.",
            ("P1 is made at %s, %s and %s when P2 is at 500, 600 and 700. Keeping the rates of 500"
                    + " at 700 costs %s more.")
                .formatted(
                    text(made("P1", 500)),
                    text(made("P1", 600)),
                    text(made("P1", 700)),
                    Text.number(costOfSaturation, 3)),
            costOfSaturation <= tolerance * section(700).cost()));
  }

  private static Claim jointChain() {
    String paper = "The machine states follow the matrix I + Q δt, here with δt = 1.";
    try {
      WORKSHOP.toBuilder().transitions(TransitionRule.JOINT).build();
      return new Claim("Section 3.1", paper, "That is a valid chain.", true);
    } catch (IllegalArgumentException negative) {
      return new Claim(
          "Section 3.1",
          paper,
          "For two machines it has a negative probability. We let each machine switch on its own,"
              + " which gives the paper's count of scenarios.",
          false);
    }
  }

  private Claim emptyBuffers() {
    double highest =
        grid.points()
            .flatMap(point -> point.stocksAfter().entrySet().stream())
            .filter(stock -> !grid.policy().grid().stocks().contains(stock.getKey()))
            .mapToDouble(Map.Entry::getValue)
            .max()
            .orElseThrow();
    return new Claim(
        "Section 6.2",
        "The internal buffers are best left empty.",
        "The highest level after any first period is " + text(highest) + ".",
        highest < SAME_RATE);
  }

  private Claim otherStates() {
    List<MachineState> others = grid.policy().states().stream().filter(s -> !s.equals(UP)).toList();
    return new Claim(
        "Figure 8",
        "The other machine states give the same shape: a bowl, lowest inside the grid.",
        others.stream()
            .map(state -> plateauPoints(state) + " with " + state)
            .collect(Collectors.joining("; ", "Grid points at the least cost: ", ".")),
        others.stream().allMatch(this::isBowl));
  }

  /** Returns whether the cost is higher all round the edge of the grid than inside it. */
  private boolean isBowl(MachineState state) {
    return grid.policy().points(state).stream()
        .filter(point -> isLeast(point, state))
        .flatMap(point -> point.stocks().values().stream())
        .allMatch(level -> level > AXIS[0] && level < AXIS[AXIS.length - 1]);
  }

  private Claim notBangBang() {
    long partial =
        grid.policy().points(UP).stream()
            .filter(
                point -> point.rates().load().values().stream().anyMatch(l -> l > 0.01 && l < 0.99))
            .count();
    return new Claim(
        "Figure 9",
        "In discrete time the policy is not bang-bang.",
        "At " + partial + " of the 100 points, a machine is neither idle nor fully loaded.",
        partial > 0);
  }

  private Claim priority() {
    return new Claim(
        "Figure 12",
        "The part with the larger backlog has priority.",
        "With P2 at -200, it is made at %s and P1 at %s. With P2 at 100, at %s and %s."
            .formatted(
                text(made("P2", -200)),
                text(made("P1", -200)),
                text(made("P2", 100)),
                text(made("P1", 100))),
        IntStream.range(0, AXIS.length)
            .mapToDouble(k -> AXIS[k])
            .allMatch(y -> Math.signum(y) * (made("P1", y) - made("P2", y)) > -SAME_RATE));
  }

  @Override
  public void describe(Report report) {
    LineChart section =
        new LineChart("Figure 12. Production with P1 at 0, all up", "Initial P2", "Rate")
            .dashed("P1", AXIS, grid.along(UP, 1, Map.of("P1", 0.0), GridView.production("P1")))
            .line("P2", AXIS, grid.along(UP, 1, Map.of("P1", 0.0), GridView.production("P2")));
    report
        .section("Figures 8 to 10 and 12: two machines")
        .text("The paper's grid, in all four machine states. " + grid.summary());
    WORKSHOP
        .capacityWarning()
        .ifPresent(w -> report.note("The paper does not say that " + w + "."));
    report
        .charts(WorkshopView.diagram("The routes", WORKSHOP))
        .charts(
            grid.chart("Figure 8. Expected cost, all up", UP, GridPoint::cost), grid.plateau(UP))
        .charts(production(9, "P1", UP), production(9, "P2", UP))
        .charts(production(10, "P1", SECOND_DOWN), production(10, "P2", SECOND_DOWN))
        .charts(section)
        .table(Claim.table(claims()));
  }

  @Override
  public void writeCsv(Path folder) throws IOException {
    CsvWriter.write(folder.resolve("figures-8-9-10.csv"), grid::writeCsv);
    CsvWriter.write(
        folder.resolve("figure-12.csv"),
        csv -> {
          csv.row("initial[P2]", "production[P1]", "production[P2]");
          for (double surplus : AXIS) {
            csv.row(surplus, made("P1", surplus), made("P2", surplus));
          }
        });
  }

  private Chart production(int figure, String part, MachineState state) {
    String title = "Figure " + figure + ". Production of " + part + ", " + state;
    return grid.chart(title, state, GridView.production(part));
  }

  private GridPoint section(double secondSurplus) {
    return grid.policy().nearest(UP, Map.of("P1", 0.0, "P2", secondSurplus));
  }

  private double made(String part, double secondSurplus) {
    return GridView.production(part).applyAsDouble(section(secondSurplus));
  }

  private double leastCost(MachineState state) {
    return grid.best(state).cost();
  }

  private boolean isLeast(GridPoint point, MachineState state) {
    return point.cost() <= leastCost(state) * (1 + tolerance);
  }

  private long plateauPoints(MachineState state) {
    return grid.policy().points(state).stream().filter(point -> isLeast(point, state)).count();
  }
}
