package org.coppice.cli.options;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static org.coppice.cli.command.FileNames.hasExtension;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.HorizonOptions;
import org.coppice.cli.command.OutputFiles;
import org.coppice.cli.command.Problem;
import org.coppice.cli.workshop.WorkshopProblem;
import org.coppice.io.MspReader;
import org.coppice.io.ScenarioFilesReader;
import org.coppice.io.SmpsReader;
import org.coppice.io.SmpsReader.OmittedFrom;
import org.coppice.io.SofProblem;
import org.coppice.io.SofReader;
import org.coppice.io.files.MspFiles;
import org.coppice.io.files.SmpsList;
import org.coppice.io.scenarios.ScenarioFiles;
import org.coppice.lp.LpBackend;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The input files, and the options that say how to read them. */
public final class InputOptions {
  /** A StochOptFormat file, which may also hold validation scenarios. */
  public record SofInput(SofProblem file) implements Problem {
    @Override
    public StochasticProgram program() {
      return file.program();
    }
  }

  static final class Sources extends Keywords<OmittedFrom> {
    Sources() {
      super(List.of(OmittedFrom.values()));
    }
  }

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "SMPS core, time and stoch files in any order, their common stem or a .smps list of them;"
              + " a workshop .toml; a .sof.json; MSPFormat's .problem.json; or a folder of MPS"
              + " files from mpi-sppy or Antares Xpansion. Each file may be gzipped.")
  List<Path> files = new ArrayList<>();

  @Mixin final HorizonOptions horizon = new HorizonOptions();

  @Option(names = "--maximize", description = "Maximise, whatever the file says.")
  boolean maximize;

  @Option(names = "--relax", description = "Treat integer variables as continuous.")
  boolean relax;

  @Option(names = "--normalize", description = "Scale probabilities to add up to exactly 1.")
  boolean normalize;

  @Option(
      names = "--omitted-from",
      paramLabel = "SOURCE",
      converter = Sources.class,
      completionCandidates = Sources.class,
      description = "Where an SMPS scenario gets what it omits: parent (default) or core.")
  @Nullable OmittedFrom omittedFrom;

  @Option(
      names = "--chance-set",
      paramLabel = "NAME",
      description = "The set of an SMPS file's CHANCE or ICC section to use (default: the first).")
  @Nullable String chanceSet;

  /** Reads the files while another thread unpacks and loads HiGHS. */
  public Problem readForSolving(Console console) {
    FutureTask<String> loading = new FutureTask<>(LpBackend::highsVersion);
    Thread loader = new Thread(loading, "coppice-highs-loader");
    loader.start();
    Problem problem;
    try {
      problem = read(console);
    } finally {
      // Exiting in mid-load would leave the unpacked library behind.
      Uninterruptibles.joinUninterruptibly(loader);
    }
    try {
      Uninterruptibles.getUninterruptibly(loading);
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
    return problem;
  }

  public Problem read(Console console) {
    checkArgument(chanceSet == null || isSmps(), "--chance-set applies only to SMPS");
    if (isOneFileOf(".toml")) {
      checkArgument(!maximize, "--maximize does not apply to a workshop, which minimises cost");
      return WorkshopProblem.read(files.get(0), horizon, console);
    }
    checkArgument(
        horizon.periods().isEmpty() && horizon.step().isEmpty(),
        "--periods and --step apply only to a workshop (.toml)");
    if (isScenarioFiles()) {
      ScenarioFilesReader reader = ScenarioFilesReader.create().normalizeProbabilities(normalize);
      StochasticProgram program = reader.onWarning(console::warn).read(files.get(0));
      return () -> program;
    }
    if (isMspFormat()) {
      MspReader reader = MspReader.create().normalizeProbabilities(normalize);
      StochasticProgram program = reader.onWarning(console::warn).read(files.toArray(new Path[0]));
      return () -> program;
    }
    if (isOneFileOf(".json")) {
      SofReader reader = SofReader.create().normalizeProbabilities(normalize);
      return new SofInput(reader.onWarning(console::warn).read(files.get(0)));
    }
    SmpsReader reader = SmpsReader.create().normalizeProbabilities(normalize);
    reader = omittedFrom == null ? reader : reader.omittedFrom(omittedFrom);
    reader = chanceSet == null ? reader : reader.chanceSet(chanceSet);
    StochasticProgram program = reader.onWarning(console::warn).read(files);
    return () -> program;
  }

  /** Returns the problem's program, maximised or relaxed if that was asked for. */
  public StochasticProgram program(Problem problem) {
    StochasticProgram program = problem.program();
    program = maximize ? program.withSense(Sense.MAXIMIZE) : program;
    return relax ? program.relaxed() : program;
  }

  /** Checks that each output, unless null, can be written and would replace no input. */
  public void checkOutputs(@Nullable Path... outputs) throws IOException {
    if (Arrays.stream(outputs).allMatch(Objects::isNull)) {
      return;
    }
    if (isScenarioFiles()) {
      OutputFiles.check(ScenarioFiles.inputs(files.get(0)), outputs);
      return;
    }
    List<Path> sources = new ArrayList<>(files);
    for (Path file : files) {
      sources.addAll(smpsFilesBeside(file));
      sources.addAll(SmpsList.expand(file));
    }
    if (isMspFormat()) {
      MspFiles pair = MspFiles.locate(files);
      sources.addAll(List.of(pair.problem(), pair.lattice()));
    }
    OutputFiles.check(sources, outputs);
  }

  /** Returns the files that the SMPS reader would find by itself, given a stem or one of three. */
  private static List<Path> smpsFilesBeside(Path given) {
    String extension = "\\.(?i:core?|time?|sto|stoch?|mps)(?i:\\.gz)?$";
    String stem = String.valueOf(given.getFileName()).replaceFirst(extension, "");
    File folder = given.toAbsolutePath().toFile().getParentFile();
    String[] names = folder == null ? null : folder.list();
    List<Path> found = new ArrayList<>();
    for (String name : names == null ? new String[0] : names) {
      if (name.startsWith(stem) && name.substring(stem.length()).matches(extension)) {
        found.add(given.resolveSibling(name));
      }
    }
    // Beside a core file, an MPS file is an earlier export.
    if (found.stream().anyMatch(f -> hasExtension(f, ".cor") || hasExtension(f, ".core"))) {
      found.removeIf(file -> hasExtension(file, ".mps"));
    }
    return found;
  }

  private boolean isSmps() {
    return !(isScenarioFiles() || isMspFormat() || isOneFileOf(".toml") || isOneFileOf(".json"));
  }

  private boolean isScenarioFiles() {
    for (Path file : files) {
      if (ScenarioFiles.isNamedBy(file)) {
        checkArgument(files.size() == 1, "%s leads to all the other files; give it alone", file);
        return true;
      }
    }
    return false;
  }

  /** A stem that SMPS files have too stands for those. */
  private boolean isMspFormat() {
    return files.stream().anyMatch(f -> MspFiles.isNamedBy(f) && smpsFilesBeside(f).isEmpty());
  }

  private boolean isOneFileOf(String extension) {
    for (Path file : files) {
      if (hasExtension(file, extension)) {
        checkArgument(files.size() == 1, "%s is a whole problem; give it alone", file);
        return true;
      }
    }
    return false;
  }
}
