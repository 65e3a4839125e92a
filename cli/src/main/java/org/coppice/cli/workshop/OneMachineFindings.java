package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.check.BieleckiKumar;
import org.coppice.flowcontrol.check.KushnerDupuis;
import org.coppice.flowcontrol.policy.Grid;
import org.coppice.flowcontrol.policy.GridPoint;
import org.coppice.flowcontrol.policy.GridPolicy;
import org.coppice.flowcontrol.policy.WorkshopSolver;
import org.coppice.io.files.CsvWriter;

/** Figures 3 and 4: the stochastic program against the continuous-time solution. */
final class OneMachineFindings implements Findings {
  private static final Workshop WORKSHOP = PaperWorkshops.oneMachine(13, 3);
  private static final int BLOCK = 13;
  private static final int CURVE_TIME = 100;
  private static final int LIMIT_TIME = 400;
  private static final double PUBLISHED_LEVEL = 4.9279;
  private static final double DISCOUNT_RATE = 0.001;
  private static final Grid STOCK_RANGE = Grid.of("P1", -60, 15);
  private static final Grid SURPLUSES = Grid.of("P1", Grid.range(-10, 20, 0.5));

  /** The continuous hedging level, by whole units of time to go. */
  private final double[] continuousCurve = new double[LIMIT_TIME + 1];

  private double[] continuousValues = {};
  private final double[] programValues;
  private final double closedForm = BieleckiKumar.of(WORKSHOP).hedgingLevel();
  private final List<HedgingView> curves = new ArrayList<>();
  private final StationaryLevel stationary;
  private final double recursiveCost;
  private final double directCost;

  OneMachineFindings(BendersSolver benders) {
    WorkshopSolver solver = WorkshopSolver.create(benders);
    List<Workshop> firstBlocks = new ArrayList<>();
    for (int step : new int[] {3, 2}) {
      Workshop workshop = PaperWorkshops.oneMachine(CURVE_TIME / step, step);
      List<Workshop> blocks = solver.blocks(workshop, BLOCK, STOCK_RANGE);
      firstBlocks.add(blocks.get(0));
      curves.add(
          new HedgingView(
              workshop,
              List.of(),
              solver.hedgingCurve(blocks).stream().map(Proofs::require).toList()));
    }
    stationary = StationaryLevel.of(solver, WORKSHOP, DISCOUNT_RATE);
    recursiveCost = Proofs.solve(benders, firstBlocks.get(0)).objective();
    directCost = Proofs.solve(benders, curves.get(0).workshop()).objective();
    GridPolicy grid = solver.grid(WORKSHOP, SURPLUSES);
    Proofs.require(new GridView(WORKSHOP, grid).status());
    programValues =
        grid.points(MachineState.allUp()).stream().mapToDouble(GridPoint::cost).toArray();
    KushnerDupuis scheme = KushnerDupuis.of(WORKSHOP);
    for (int time = 0; time <= LIMIT_TIME; time++) {
      if (benders.options().isCancelled()) {
        throw new CancellationException();
      }
      continuousCurve[time] = scheme.advanceTo(time).hedgingLevel();
      if (time == WORKSHOP.horizon()) {
        continuousValues =
            Arrays.stream(SURPLUSES.values(0)).map(x -> scheme.value(x, true)).toArray();
      }
    }
  }

  @Override
  public List<Claim> claims() {
    List<Claim> claims = new ArrayList<>();
    claims.add(
        new Claim(
            "Section 5.1",
            "The infinite-horizon hedging point is 4.9279.",
            "The closed form gives " + text(closedForm) + ".",
            Math.abs(closedForm - PUBLISHED_LEVEL) < 5e-5));
    claims.add(
        new Claim(
            "Figure 3",
            "The Kushner-Dupuis curve tends to 4.9279.",
            "On its grid of 0.01 it is %s at %s to go, and %s at %s."
                .formatted(
                    text(continuousCurve[CURVE_TIME]),
                    CURVE_TIME,
                    text(continuousCurve[LIMIT_TIME]),
                    LIMIT_TIME),
            Math.abs(continuousCurve[LIMIT_TIME] - PUBLISHED_LEVEL) <= 0.01));
    curves.forEach(curve -> claims.add(staircase(curve)));
    claims.add(stationary.claim());
    claims.add(
        new Claim(
            "Section 5.1",
            "Blocks of 13 periods can stand in for a longer horizon.",
            "Over %s periods the recursion gives %s, and the direct solve %s."
                .formatted(
                    curves.get(0).workshop().periods(),
                    Text.number(recursiveCost, 8),
                    Text.number(directCost, 8)),
            Math.abs(recursiveCost - directCost) <= 1e-5 * directCost));
    return claims;
  }

  private Claim staircase(HedgingView curve) {
    double step = curve.workshop().step(0);
    double unit = step * WORKSHOP.parts().get(0).demand(0);
    double[] levels = curve.curveOf("P1");
    double[] times = curve.timesToGo();
    boolean multiples =
        Arrays.stream(levels).allMatch(z -> Math.abs(Math.IEEEremainder(z, unit)) < 1e-4);
    double distance =
        IntStream.range(0, levels.length)
            .mapToDouble(k -> Math.abs(levels[k] - continuousCurve[(int) times[k]]))
            .max()
            .orElseThrow();
    return new Claim(
        "Figure 3",
        "With step %s, the levels are multiples of %s and stay close to the continuous curve."
            .formatted(text(step), text(unit)),
        "%s are multiples, and they stay within %s of it."
            .formatted(multiples ? "All" : "Not all", Text.number(distance, 2)),
        multiples && distance <= unit);
  }

  @Override
  public void describe(Report report) {
    double[] times = Grid.range(0, CURVE_TIME, 1);
    LineChart hedging =
        new LineChart("Figure 3. The hedging curve", "Time to go", "Hedging level")
            .line("Kushner-Dupuis", times, Arrays.copyOf(continuousCurve, times.length));
    for (HedgingView curve : curves) {
      hedging.steps(
          "Step " + text(curve.workshop().step(0)), curve.timesToGo(), curve.curveOf("P1"));
    }
    hedging.dashed(
        "Bielecki-Kumar", new double[] {0, CURVE_TIME}, new double[] {closedForm, closedForm});
    hedging.points(
        stationary.label(), new double[] {CURVE_TIME}, new double[] {stationary.level()});
    LineChart value =
        new LineChart("Figure 4. The cost with 39 to go and the machine up", "Surplus", "Cost")
            .line("Kushner-Dupuis", SURPLUSES.values(0), continuousValues)
            .dashed("13 periods of 3", SURPLUSES.values(0), programValues);
    double[] excess =
        IntStream.range(0, programValues.length)
            .mapToDouble(k -> 100 * (programValues[k] / continuousValues[k] - 1))
            .sorted()
            .toArray();
    report
        .section("Figures 3 and 4: one machine")
        .text(
            "The Kushner-Dupuis scheme runs on the paper's grid, -30 to 70 by 0.01, with time step"
                + " 0.001. Beyond 13 periods, the stochastic program's curves come from the"
                + " recursion.")
        .charts(hedging, value)
        .text(
            ("In Figure 4, the program's cost differs from the continuous one by %s%% to %s%%. It"
                    + " charges each period on its closing stock, which flatters a shrinking"
                    + " backlog or inventory.")
                .formatted(Text.number(excess[0], 2), Text.number(excess[excess.length - 1], 2)))
        .table(Claim.table(claims()));
    for (HedgingView curve : curves) {
      report.text("With step " + text(curve.workshop().step(0)) + ":").table(curve.curveTable());
    }
  }

  @Override
  public void writeCsv(Path folder) throws IOException {
    CsvWriter.write(
        folder.resolve("figure-3.csv"),
        csv -> {
          csv.row("method", "time_to_go", "hedging_level");
          for (int time = 0; time <= LIMIT_TIME; time++) {
            csv.row("kushner-dupuis", time, continuousCurve[time]);
          }
          csv.row("stationary", Double.POSITIVE_INFINITY, stationary.level());
          csv.row("akella-kumar", Double.POSITIVE_INFINITY, stationary.closedForm());
          for (HedgingView curve : curves) {
            double[] times = curve.timesToGo();
            double[] levels = curve.curveOf("P1");
            for (int k = 0; k < times.length; k++) {
              csv.row("step " + text(curve.workshop().step(0)), times[k], levels[k]);
            }
          }
        });
    CsvWriter.write(
        folder.resolve("figure-4.csv"),
        csv -> {
          csv.row("surplus", "kushner_dupuis", "stochastic_program");
          double[] surpluses = SURPLUSES.values(0);
          for (int k = 0; k < surpluses.length; k++) {
            csv.row(surpluses[k], continuousValues[k], programValues[k]);
          }
        });
  }
}
