package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** Copies of the project's instances, to be edited and read. */
final class Samples {
  static final Path DATA = Path.of(System.getProperty("coppice.root"), "test-data");
  static final double BAKERY = -109.5;
  static final double HEATING = 93;

  final List<String> warnings = new ArrayList<>();
  final Path stem;

  Samples(Path folder, String name) {
    stem = folder.resolve(name);
    for (String extension : List.of("cor", "tim", "sto")) {
      write(extension, text(DATA.resolve("smps/" + name + "." + extension)));
    }
  }

  static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Replaces text that must be there. A bar stands for the end of a line. */
  static String replace(String text, String old, String replacement) {
    assertThat(text).contains(old.replace('|', '\n'));
    return text.replace(old.replace('|', '\n'), replacement.replace('|', '\n'));
  }

  static void assertOptimum(StochasticProgram program, double expected) {
    Result result = ExtensiveSolver.create().solve(program);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(expected, within(1e-6 * (1 + Math.abs(expected))));
  }

  Path file(String extension) {
    return Path.of(stem + "." + extension);
  }

  Samples write(String extension, String text) {
    try {
      Files.writeString(file(extension), text);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Samples edit(String extension, String old, String replacement) {
    return write(extension, replace(text(file(extension)), old, replacement));
  }

  Samples editAll(UnaryOperator<String> change) {
    for (String extension : List.of("cor", "tim", "sto")) {
      write(extension, change.apply(text(file(extension))));
    }
    return this;
  }

  Samples stoch(String sections) {
    return write("sto", "STOCH\n" + sections.replace('|', '\n') + "\nENDATA\n");
  }

  StochasticProgram read() {
    return SmpsReader.create()
        .omittedFrom(SmpsReader.OmittedFrom.PARENT)
        .onWarning(warnings::add)
        .read(stem);
  }
}
