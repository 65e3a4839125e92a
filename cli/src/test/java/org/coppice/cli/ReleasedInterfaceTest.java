package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No command, flag, keyword or JSON key of a release may disappear. */
class ReleasedInterfaceTest {
  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Run.TEST_DATA.resolve("released"))) {
      return folders.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void keepsEveryFlag(Path release) throws IOException {
    assertThat(Files.readAllLines(release.resolve("flags.txt")))
        .isNotEmpty()
        .isSubsetOf(ReleasedInterface.flags());
  }

  @ParameterizedTest
  @MethodSource("releases")
  void keepsEveryJsonKey(Path release) throws IOException {
    List<String> runs = Files.readAllLines(release.resolve("runs.txt"));
    List<String> keys = Files.readAllLines(release.resolve("keys.txt"));
    assertThat(keys).isNotEmpty().hasSameSizeAs(runs);
    for (int k = 0; k < runs.size(); k++) {
      assertThat(ReleasedInterface.keys(runs.get(k), Run.TEST_DATA))
          .as(runs.get(k))
          .contains(keys.get(k).split(" ", -1));
    }
  }
}
