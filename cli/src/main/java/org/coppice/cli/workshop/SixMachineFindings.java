package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.shown;
import static org.coppice.cli.workshop.Quantities.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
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
  private final double firstBuffers;
  private final double tolerance;

  SixMachineFindings(BendersSolver benders) {
    WORKSHOP.initialStocks().keySet().forEach(s -> published.put(s, PRINTED[published.size()]));
    point = Proofs.require(WorkshopSolver.create(benders).hedgingPoint(WORKSHOP));
    WorkshopProgram model = WorkshopProgram.of(WORKSHOP);
    Result printed = Proofs.solve(benders, WORKSHOP.withInitialStocks(published));
    printedCost = printed.objective();
    Map<String, Double> after = model.stocks(0, printed::value);
    firstBuffers =
        WORKSHOP.routes().stream().mapToDouble(r -> Quantities.of(after, r.buffer(0))).sum();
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
    return List.of(
        new Claim(
            "Figure 14",
            "The figure's initial stocks minimise the cost.",
            ("Free stocks cost %s. The figure's cost %s as printed, and %s with their rounding"
                    + " undone.")
                .formatted(
                    Text.number(point.cost(), 8),
                    Text.number(printedCost, 8),
                    Text.number(unroundedCost, 8)),
            unroundedCost <= point.cost() * (1 + tolerance)),
        new Claim(
            "Figure 14",
            "The figure gives the hedging stocks, where by section 3.4 production equals demand.",
            "It gives one point of the plateau. From there the policy steers to levels that differ"
                + " in "
                + apart
                + " of the 18 stocks.",
            apart == 0),
        new Claim(
            "Section 6.3",
            "The first buffer of each route needs no stock.",
            "After period 1, the seven of them together hold " + text(firstBuffers) + ".",
            firstBuffers < 0.5));
  }

  @Override
  public void describe(Report report) {
    List<String> stocks = List.copyOf(published.keySet());
    int buffers = stocks.size() - WORKSHOP.parts().size();
    report
        .section("Figure 14: six machines")
        .text("All machines are up. The paper samples 10,000 paths; we solve the whole tree.")
        .note(
            "The routes are reconstructed from the paper's processing times. Its buffers 1 to 14"
                + " are the fourteen below, in order.")
        .charts(WorkshopView.diagram("The routes", WORKSHOP))
        .table(table("Buffer", stocks.subList(0, buffers)))
        .table(table("Part", stocks.subList(buffers, stocks.size())))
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

  private Table table(String kind, List<String> stocks) {
    Table table = new Table(kind, "Figure 14", "Plateau from", "Plateau to", "Hedging level");
    for (String stock : stocks) {
      table.row(
          stock,
          shown(published, stock),
          shown(point.plateauFrom(stock)),
          shown(point.plateauTo(stock)),
          shown(level(stock)));
    }
    return table;
  }

  private double level(String stock) {
    return Quantities.of(point.levels(), stock);
  }
}
