package org.coppice.io.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replays the fuzzers' seeds and findings. Only those named {@code bad-*} are to be refused. */
class CorpusTest {
  private static final Path CORPUS =
      Path.of(System.getProperty("coppice.root"), "solver-core/src/test/resources/fuzz");
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 300);

  static List<Path> inputs() throws IOException {

    try (Stream<Path> files = Files.walk(CORPUS)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** Changing whole words gets past the syntax, where changing bytes seldom does. */
  @ParameterizedTest
  @ValueSource(strings = {"smps/every-section", "sof/every-key"})
  void survivesSwappedWords(String seed) throws IOException {
    Path file = CORPUS.resolve(seed);
    String text = Files.readString(file);
    List<MatchResult> words = Pattern.compile("[-\\w.]+").matcher(text).results().toList();
    List<String> extremes =
        List.of("", "0", "-1", "1e308", "-1e308", "1e-320", "1e999", "1e25", "-1e25", "null");
    Random random = new Random(1);
    int accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
      StringBuilder changed = new StringBuilder(text);
      int[] chosen =
          random.ints(1 + random.nextInt(3), 0, words.size()).distinct().sorted().toArray();
      for (int k = chosen.length - 1; k >= 0; k--) {
        MatchResult word = words.get(chosen[k]);
        changed.replace(
            word.start(),
            word.end(),
            random.nextBoolean()
                ? extremes.get(random.nextInt(extremes.size()))
                : words.get(random.nextInt(words.size())).group());
      }
      accepted += accepts(file, changed.toString().getBytes(UTF_8)) ? 1 : 0;
    }
    assertThat(accepted).isBetween(1, ROUNDS - 1);
  }

  private static boolean accepts(Path origin, byte[] input) throws IOException {
    return origin.getParent().endsWith("smps")
        ? SmpsFuzzer.accepts(input)
        : SofFuzzer.accepts(input);
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void isReadOrRefusedCleanly(Path file) throws IOException {
    assertThat(accepts(file, Files.readAllBytes(file)))
        .isEqualTo(!file.getFileName().toString().startsWith("bad-"));
  }
}
