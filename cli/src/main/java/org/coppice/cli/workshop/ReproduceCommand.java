package org.coppice.cli.workshop;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.OutputFiles;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.cli.workshop.Findings.Claim;
import org.coppice.io.files.FileErrors;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code coppice reproduce}. */
@Command(
    name = "reproduce",
    description = "Recompute the figures of Haurie and Moresino (1999), and check their claims.",
    footer = {"", "Examples:", "  coppice reproduce --out paper"})
public final class ReproduceCommand extends WorkshopCommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for report.html and the CSV files.")
  @Nullable Path folder;

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "Samples of each size for Figures 5 and 6 (default: 20; the paper has 6).")
  int samples = 20;

  @Override
  Status study(Console console) throws IOException {
    checkArgument(samples >= 1, "--samples must be at least 1");
    BendersSolver solver = BendersSolver.create(solverOptions.open(console));
    Path out = create(requireNonNull(folder));
    Path page = out.resolve("report.html");
    OutputFiles.check(List.of(), page);
    Map<String, Supplier<Findings>> work = new LinkedHashMap<>();
    work.put("Figures 3 and 4, one machine", () -> new OneMachineFindings(solver));
    work.put("Figure 5, sampled trees", () -> SamplingFindings.figure5(solver, samples));
    work.put("Figure 6, sampled trees", () -> SamplingFindings.figure6(solver, samples));
    work.put("Figures 8 to 10 and 12, two machines", () -> new TwoMachineFindings(solver));
    work.put("Figure 14, six machines", () -> new SixMachineFindings(solver));
    Stopwatch clock = Stopwatch.createStarted();
    List<Findings> findings = new ArrayList<>();
    work.forEach(
        (title, computation) -> {
          console.progress(
              "[%s/%s] %s (%s s so far)"
                  .formatted(findings.size() + 1, work.size(), title, clock.elapsed().toSeconds()));
          findings.add(computation.get());
        });
    for (Findings some : findings) {
      some.writeCsv(out);
    }
    List<Claim> claims = findings.stream().flatMap(some -> some.claims().stream()).toList();
    List<Claim> differing = claims.stream().filter(claim -> !claim.holds()).toList();
    String tally =
        "Of %s claims checked, %s agree and %s differ."
            .formatted(claims.size(), claims.size() - differing.size(), differing.size());
    report(findings, tally, differing).write(page);
    console.out().println(tally);
    for (Claim claim : differing) {
      console.out().printf("%n%s: %s%n  %s%n", claim.source(), claim.paper(), claim.ours());
    }
    console.out().printf("%nWrote %s in %s s.%n", page, Text.seconds(clock.elapsed()));
    return Status.OPTIMAL;
  }

  private static Path create(Path folder) throws IOException {
    checkArgument(!Files.isRegularFile(folder), "%s is a file, not a folder", folder);
    try {
      return Files.createDirectories(folder);
    } catch (IOException e) {
      throw new IOException("cannot create " + folder + ": " + FileErrors.describe(e), e);
    }
  }

  private static Report report(List<Findings> findings, String tally, List<Claim> differing) {
    Report report =
        new Report("Haurie and Moresino (1999), recomputed")
            .text(
                "The figures of \"A Stochastic Programming Approach to Manufacturing Flow"
                    + " Control\", computed afresh. Every solve is proved by exact bounds. Each"
                    + " section ends with the paper's claims, in our words, beside what we find."
                    + " The data is in the CSV files beside this page.")
            .section("Where we differ")
            .text(tally)
            .table(Claim.table(differing))
            .note(
                "Section 5.1 misprints the diagonal of its rate matrix. We take the failure rate as"
                    + " 0.01 and the repair rate as 0.09, which gives its hedging point.");
    findings.forEach(some -> some.describe(report));
    return report;
  }
}
