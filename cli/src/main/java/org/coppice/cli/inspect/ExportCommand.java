package org.coppice.cli.inspect;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.FileNames;
import org.coppice.cli.command.SeedOption;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.Keywords;
import org.coppice.cli.options.SampleOptions;
import org.coppice.extensive.ExtensiveForm;
import org.coppice.io.MpsWriter;
import org.coppice.io.SmpsWriter;
import org.coppice.io.SofWriter;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description =
        "Writes a program as SMPS or StochOptFormat, or its deterministic equivalent as MPS.",
    footer = {
      "",
      "Examples:",
      "  coppice export test-data/smps/bakery --out bakery.mps",
      "  coppice export test-data/smps/bakery --out bakery.sof.json",
      "  coppice export test-data/workshops/two-machine.toml --periods 4 --out workshop"
    })
public final class ExportCommand extends Subcommand {
  enum Format {
    MPS,
    SMPS,
    SOF
  }

  static final class Formats extends Keywords<Format> {
    Formats() {
      super(List.of(Format.values()));
    }
  }

  private static final List<String> SMPS_EXTENSIONS = List.of(".cor", ".tim", ".sto");

  @Option(
      names = {"-o", "--out"},
      required = true,
      paramLabel = "FILE",
      description = "A .mps or .sof.json file, gzipped if .gz follows; or the stem of SMPS files.")
  @Nullable Path out;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      converter = Formats.class,
      completionCandidates = Formats.class,
      description = "mps, smps or sof (default: by the name given to --out).")
  @Nullable Format format;

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final SeedOption seed = new SeedOption();

  @Override
  public int run(Console console) throws IOException {
    Path target = requireNonNull(out);
    Format chosen = format != null ? format : formatOf(target);
    List<Path> files = List.of(target);
    if (chosen == Format.SMPS) {
      checkArgument(!Files.isDirectory(target), "%s is a folder; add a stem for the files", target);
      String stem = target.toString().replaceFirst("\\.(?i:cor|tim|sto|smps)$", "");
      files = SMPS_EXTENSIONS.stream().map(extension -> Path.of(stem + extension)).toList();
      target = Path.of(stem);
    }
    input.checkOutputs(files.toArray(new Path[0]));
    StochasticProgram program =
        sample.apply(input.program(input.read(console)), seed.value(), console);
    switch (chosen) {
      case MPS ->
          MpsWriter.write(ExtensiveForm.of(program).toLinearProgram(), program.sense(), target);
      case SMPS -> SmpsWriter.write(program, target, console::warn);
      case SOF -> SofWriter.write(program, target, console::warn);
    }
    files.forEach(file -> console.progress("Wrote " + file));
    return ExitCode.SUCCESS;
  }

  private static Format formatOf(Path file) {
    if (FileNames.hasExtension(file, ".mps")) {
      return Format.MPS;
    }
    if (FileNames.hasExtension(file, ".json")) {
      return Format.SOF;
    }
    checkArgument(
        String.valueOf(file.getFileName()).matches("[^.]*|.*\\.(?i:cor|tim|sto|smps)"),
        "cannot tell the format from the name %s; add --format mps, smps or sof",
        file);
    return Format.SMPS;
  }
}
