package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.HedgingPoint;
import org.coppice.flowcontrol.policy.WorkshopSolver;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.SolveOptions;

/** Figure 5 or 6: the hedging level of sampled trees, as the sample grows. */
final class SamplingFindings implements Findings {
  private static final int[] SIZES = {500, 5000, 50_000, 500_000};
  private static final double PUBLISHED_LEVEL = 3;

  private final int figure;
  private final Workshop workshop;

  /** The paper's six levels for each size, up to the one that it finds sufficient. */
  private final double[][] published;

  private final HedgingPoint whole;
  private final List<List<HedgingPoint>> bySize = new ArrayList<>();

  private SamplingFindings(
      BendersSolver benders, int samples, int figure, int periods, double[]... published) {
    this.figure = figure;
    this.published = published;
    workshop = PaperWorkshops.oneMachine(periods, 3);
    whole = Proofs.require(WorkshopSolver.create(benders).hedgingPoint(workshop));
    long seed = benders.options().seed();
    for (int size : SIZES) {
      List<HedgingPoint> points = new ArrayList<>();
      for (int sample = 0; sample < samples; sample++) {
        SolveOptions options = benders.options().withSeed(seed++);
        WorkshopSolver solver = WorkshopSolver.create(benders.toBuilder().options(options).build());
        points.add(Proofs.require(solver.withSample(size).hedgingPoint(workshop)));
      }
      bySize.add(points);
    }
  }

  static SamplingFindings figure5(BendersSolver benders, int samples) {
    double[][] published = {{3, 0, 0, 1.5, 3, 1.5}, {3, 3, 1.5, 3, 3, 3}, {3, 3, 3, 3, 3, 3}};
    return new SamplingFindings(benders, samples, 5, 11, published);
  }

  static SamplingFindings figure6(BendersSolver benders, int samples) {
    double[][] published = {{3, 3, 3, 6, 3, 1.5}, {3, 3, 3, 3, 3, 3}};
    return new SamplingFindings(benders, samples, 6, 13, published);
  }

  @Override
  public List<Claim> claims() {
    String source = "Figure " + figure;
    int sufficient = published.length - 1;
    int last = SIZES.length - 1;
    int samples = bySize.get(0).size();
    return List.of(
        new Claim(
            source,
            "Z(" + text(workshop.horizon()) + ") settles on 3 as the sample grows.",
            "The whole tree gives " + text(level(whole)) + ". " + tally(last),
            isRight(level(whole)) && right(last) == samples),
        new Claim(source, "500 paths are not enough.", tally(0), right(0) < samples),
        new Claim(
            source,
            Text.count(SIZES[sufficient]) + " paths are enough: six samples of six give 3.",
            tally(sufficient),
            right(sufficient) == samples),
        new Claim(
            "Theorem 3",
            "The sampled optimum tends to the whole tree's.",
            "With %s to go, the mean error falls from %s%% at %s paths to %s%% at %s."
                .formatted(
                    text(workshop.horizon()),
                    Text.number(error(0), 2),
                    Text.count(SIZES[0]),
                    Text.number(error(last), 2),
                    Text.count(SIZES[last])),
            error(last) < error(0) / 10));
  }

  @Override
  public void describe(Report report) {
    Table table =
        new Table("Paths", "The paper's six samples", "Our first six", "Ours at 3", "Cost error");
    double[] sizes = Arrays.stream(SIZES).asDoubleStream().toArray();
    List<HedgingPoint> all = bySize.stream().flatMap(List::stream).toList();
    double[] sizeOfEach = new double[all.size()];
    Arrays.setAll(sizeOfEach, k -> sizes[k / bySize.get(0).size()]);
    for (int k = 0; k < SIZES.length; k++) {
      table.row(
          SIZES[k],
          k < published.length ? list(published[k]) : "-",
          list(bySize.get(k).stream().limit(6).mapToDouble(SamplingFindings::level).toArray()),
          right(k) + " of " + bySize.get(k).size(),
          new Table.Figure(Text.number(error(k), 2) + "%"));
    }
    double[] optimum = new double[sizes.length];
    Arrays.fill(optimum, whole.cost());
    report
        .section("Figure " + figure + ": sampled trees with " + text(workshop.horizon()) + " to go")
        .text(
            "The hedging level of independent samples. The paper's random numbers are not ours, so"
                + " only the pattern can be compared. The cost error is the mean distance from the"
                + " whole tree's optimum.")
        .table(table)
        .charts(
            new LineChart("The optimum with free initial stocks", "Paths in the sample", "Cost")
                .points(
                    "Samples", sizeOfEach, all.stream().mapToDouble(HedgingPoint::cost).toArray())
                .dashed("Whole tree", sizes, optimum)
                .logX())
        .table(Claim.table(claims()));
  }

  @Override
  public void writeCsv(Path folder) throws IOException {
    CsvWriter.write(
        folder.resolve("figure-" + figure + ".csv"),
        csv -> {
          csv.row("paths", "sample", "hedging_level", "cost", "whole_tree_cost");
          for (int k = 0; k < SIZES.length; k++) {
            int number = 0;
            for (HedgingPoint point : bySize.get(k)) {
              csv.row(SIZES[k], ++number, level(point), point.cost(), whole.cost());
            }
          }
        });
  }

  private String tally(int size) {
    return "With %s paths, %s samples of %s give 3."
        .formatted(Text.count(SIZES[size]), right(size), bySize.get(size).size());
  }

  private long right(int size) {
    return bySize.get(size).stream().filter(point -> isRight(level(point))).count();
  }

  /** Returns the mean error of the sampled optimum, in percent. */
  private double error(int size) {
    return bySize.get(size).stream()
        .mapToDouble(point -> 100 * Math.abs(point.cost() / whole.cost() - 1))
        .average()
        .orElseThrow();
  }

  private static boolean isRight(double level) {
    return Math.abs(level - PUBLISHED_LEVEL) < 1e-4;
  }

  private static double level(HedgingPoint point) {
    return Quantities.of(point.levels(), "P1");
  }

  private static String list(double[] levels) {
    return Arrays.stream(levels).mapToObj(Quantities::text).collect(Collectors.joining(", "));
  }
}
