package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.shown;
import static org.coppice.cli.workshop.Quantities.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.command.Table;
import org.coppice.cli.command.Text;
import org.coppice.cli.report.Report;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.policy.HedgingPoint;
import org.coppice.flowcontrol.policy.WorkshopSolver;
import org.coppice.io.files.CsvWriter;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Variable;
import org.coppice.solver.Result;

/** Figure 14: the hedging stocks of the six-machine workshop. */
final class SixMachineFindings implements Findings {
  private static final Workshop WORKSHOP = PaperWorkshops.sixMachine();

  /** Fourteen buffers and four parts, as printed: to the nearest whole number. */
  private static final double[] PRINTED = {
    0, 93, 0, 0, 0, 67, 0, 67, 0, 0, 0, 40, 0, 233, 100, 100, 100, 0
  };

  private final Map<String, Double> published = new LinkedHashMap<>();
  private final HedgingPoint point;
  private final double printedCost;
  private final double unroundedCost;
  private final double tolerance;

  SixMachineFindings(BendersSolver benders) {
    WORKSHOP.initialStocks().keySet().forEach(s -> published.put(s, PRINTED[published.size()]));
    point = Proofs.require(WorkshopSolver.create(benders).hedgingPoint(WORKSHOP));
    printedCost = Proofs.solve(benders, WORKSHOP.withInitialStocks(published)).objective();
    WorkshopProgram model = WorkshopProgram.of(WORKSHOP);
    Outcome.Builder rounding = Outcome.builder();
    published.forEach(
        (name, level) -> {
          Variable stock = model.initialStock(name);
          rounding.set(Parameter.lowerBound(stock), Math.max(0, level - 0.5));
          rounding.set(Parameter.upperBound(stock), level + 0.5);
        });
    Result unrounded = Proofs.solve(benders, model.program().withFirstStage(rounding.build()));
    unroundedCost = unrounded.objective();
    tolerance = Math.max(2 * benders.options().gap(), 1e-8);
  }

  @Override
  public List<Claim> claims() {
    long apart =
        published.keySet().stream()
            .filter(s -> Math.abs(Quantities.of(published, s) - level(s)) > 0.5)
            .count();
    double firstBuffers =
        WORKSHOP.routes().stream().mapToDouble(r -> point.plateauFrom(r.buffer(0))).sum();
    return List.of(
        new Claim(
            "Figure 14",
            "These initial stocks minimise the cost.",
            ("Free stocks cost %s. The figure's cost %s as printed, and %s with their rounding"
                    + " undone.")
                .formatted(
                    Text.number(point.cost(), 8),
                    Text.number(printedCost, 8),
                    Text.number(unroundedCost, 8)),
            unroundedCost <= point.cost() * (1 + tolerance)),
        new Claim(
            "Figure 14",
            "They are the hedging stocks, where by section 3.4 production equals demand.",
            "They are one point of the plateau. From them the policy steers to levels that differ"
                + " in "
                + apart
                + " of the 18 stocks.",
            apart == 0),
        new Claim(
            "Section 6.3",
            "The first buffer of each route needs no stock.",
            "The least that the seven of them need is " + text(firstBuffers) + ".",
            firstBuffers < 0.5));
  }

  @Override
  public void describe(Report report) {
    Table table = new Table("Stock", "Figure 14", "Plateau from", "Plateau to", "Hedging level");
    published.forEach(
        (stock, printed) ->
            table.row(
                stock,
                printed,
                shown(point.plateauFrom(stock)),
                shown(point.plateauTo(stock)),
                shown(level(stock))));
    report
        .section("Figure 14: six machines")
        .text("All machines are up. The paper samples 10,000 paths; we solve the whole tree.")
        .note(
            "The routes are reconstructed from the paper's processing times. Its buffers 1 to 14"
                + " are the first fourteen stocks below.")
        .charts(WorkshopView.diagram("The routes", WORKSHOP))
        .table(table)
        .table(Claim.table(claims()));
  }

  @Override
  public void writeCsv(Path folder) throws IOException {
    CsvWriter.write(
        folder.resolve("figure-14.csv"),
        csv -> {
          csv.row("stock", "paper", "plateau_from", "plateau_to", "hedging_level");
          for (Map.Entry<String, Double> printed : published.entrySet()) {
            String stock = printed.getKey();
            csv.row(
                stock,
                printed.getValue(),
                point.plateauFrom(stock),
                point.plateauTo(stock),
                level(stock));
          }
        });
  }

  private double level(String stock) {
    return Quantities.of(point.levels(), stock);
  }
}
