package org.coppice.io.scenarios;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.coppice.io.InputException;
import org.coppice.io.common.Budget;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.io.smps.MpsFile;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;

/** Recognises a folder's layout, and takes its files to a program. */
public final class ScenarioFiles {
  private ScenarioFiles() {}

  /** Returns whether a path is a folder in either layout, or a file that stands for one. */
  public static boolean isNamedBy(Path path) {
    return SppyLayout.isNamedBy(path) || XpansionOptions.isNamedBy(path);
  }

  /** Returns the files that reading would open. */
  public static List<Path> inputs(Path given) {
    return layout(given, new Warnings()).inputs();
  }

  /** Reads the files that a path leads to. */
  public static StochasticProgram read(Path given, boolean normalize, Consumer<String> listener) {
    Warnings warnings = new Warnings();
    Budget budget = new Budget();
    Study study = layout(given, warnings).read(new ProbabilityRule(normalize, warnings), budget);
    Path name = Folders.of(given).toAbsolutePath().normalize().getFileName();
    StochasticProgram program;
    try {
      program = assemble(name == null ? "scenarios" : name.toString(), study, budget, warnings);
    } catch (IllegalArgumentException e) {
      // The model refuses what no one file shows, such as weighted costs that overflow.
      throw new InputException(given, String.valueOf(e.getMessage()));
    }
    warnings.reportTo(listener);
    return program;
  }

  private static Layout layout(Path given, Warnings warnings) {
    if (!Files.exists(given)) {
      throw new InputException(given, "no such file or folder");
    }
    boolean sppy = SppyLayout.isNamedBy(given);
    boolean xpansion = XpansionOptions.isNamedBy(given);
    if (sppy && xpansion) {
      throw new InputException(
          given, "this folder has files of both mpi-sppy and Xpansion; name one of those files");
    }
    if (!sppy && !xpansion) {
      throw new InputException(
          given,
          "expected mpi-sppy's NAME_nonants.json, Xpansion's structure.txt or options.json, or a"
              + " folder with one of them");
    }
    return sppy
        ? new SppyLayout(Folders.of(given))
        : new XpansionLayout(XpansionOptions.read(given, warnings));
  }

  private static StochasticProgram assemble(
      String name, Study study, Budget budget, Warnings warnings) {
    ProgramBuilder program =
        senseOf(study) == Sense.MINIMIZE
            ? StochasticProgram.minimize(name)
            : StochasticProgram.maximize(name);
    StageAssembler.addAll(
        program, study.stages(), TreeCutter.cut(study, warnings), budget, warnings);
    return program.build();
  }

  private static Sense senseOf(Study study) {
    MpsFile first = study.master() != null ? study.master() : study.scenarios().get(0).mps();
    for (Study.Scenario scenario : study.scenarios()) {
      if (scenario.mps().sense() != first.sense()) {
        throw new InputException(
            scenario.mps().file(),
            "this file and "
                + first.file().getFileName()
                + " differ in OBJSENSE: one minimises, and the other maximises");
      }
    }
    return first.sense();
  }
}
