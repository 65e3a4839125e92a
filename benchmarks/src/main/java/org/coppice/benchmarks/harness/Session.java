package org.coppice.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.coppice.cli.command.Console;

/**
 * Runs suites, checks their values and writes their files.
 *
 * @param tolerance by how much values may differ, as a gap
 * @param versions of the solvers that take part
 */
record Session(
    Runner runner,
    Race.Effort effort,
    double tolerance,
    String versions,
    Path out,
    Console console) {
  static final double TOLERANCE = 2e-6;

  /** Runs a suite, and prints its tables. */
  Remarks run(Suite suite) throws IOException, InterruptedException {
    Files.createDirectories(out);
    Results results = new Results(suite);
    Publication files = new Publication(results, out);
    Race race = new Race(runner, results, effort, console, files::saveRuns);
    List<String> faults = new ArrayList<>();
    for (Instance instance : suite.instances()) {
      race.run(instance);
      faults.addAll(Agreement.faults(instance, results.of(instance), tolerance));
    }
    String setting = versions + Runtime.getRuntime().availableProcessors() + " cores.";
    Remarks remarks = new Remarks(faults, results.warnings());
    console.out().println(files.write(setting, remarks));
    console.progress(
        "wrote "
            + out.resolve(suite.name()).normalize()
            + ".html, and the CSV, Markdown and LaTeX files beside it");
    remarks.warnings().forEach(console::warn);
    faults.forEach(console::error);
    return remarks;
  }
}
