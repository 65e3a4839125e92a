package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the commands in the console blocks of the teaching pages. Each must print the lines that are
 * shown, where three dots stand for the rest, give no other warning, and exit with 0 unless a
 * comment says otherwise.
 */
class ManualTest {
  private static final Path ROOT = Path.of(System.getProperty("coppice.root"));
  private static final Pattern BLOCK = Pattern.compile("(?s)```console\n(.*?)```");
  private static final Pattern COMMAND =
      Pattern.compile("(?:\\./|bin/)?coppice ([^#]*)(?:#(?: exits with (\\d))?.*)?");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "distribution/src/README.md",
        "docs/getting-started.md",
        "docs/tutorial.md",
        "docs/how-to/infeasible.md",
        "docs/how-to/from-data.md",
        "docs/how-to/gap.md",
        "docs/how-to/workshop-step.md"
      })
  void commandsDoWhatThePageShows(String page) throws IOException {
    List<String> sessions =
        BLOCK
            .matcher(Files.readString(ROOT.resolve(page)))
            .results()
            .flatMap(block -> Splitter.onPattern("(?m)^\\$ ").splitToStream(block.group(1)).skip(1))
            .toList();
    assertThat(sessions).isNotEmpty();
    sessions.forEach(session -> check(session.lines().map(ManualTest::squeezed).toList()));
  }

  @Test
  void linksLeadToFilesAndHeadingsAndTheIndexHasEveryPage() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(ROOT.resolve("README.md")));
    try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    String index = Files.readString(ROOT.resolve("docs/README.md"));
    for (Path page : pages) {
      assertThat(index + "README.md)").contains(page.getFileName() + ")");
      String prose = Files.readString(page).replaceAll("(?s)```.*?```|`[^`]*`", "");
      for (MatchResult link : LINK.matcher(prose).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("%s in %s", link.group(), page).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
        }
      }
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^a-z0-9 -]", "").replace(' ', '-'))
        .toList();
  }

  private void check(List<String> session) {
    Matcher command = COMMAND.matcher(session.get(0));
    assertThat(command.matches()).as(session.get(0)).isTrue();
    Run run =
        Run.of(
            Splitter.on(' ').splitToStream(command.group(1).strip()).map(this::located).toArray());
    run.exits(command.group(2) == null ? 0 : Integer.parseInt(command.group(2)));
    List<String> printed = (run.err() + run.out()).lines().map(ManualTest::squeezed).toList();
    List<String> shown = session.subList(1, session.size());
    for (String line : shown) {
      assertThat(printed)
          .as("%s shows: %s", session.get(0), line)
          .anyMatch(actual -> standsFor(line, actual));
    }
    assertThat(printed)
        .filteredOn(line -> line.startsWith("warning:"))
        .as("warnings of %s", session.get(0))
        .allMatch(
            actual ->
                shown.stream().anyMatch(s -> s.startsWith("warning:") && standsFor(s, actual)));
  }

  private Object located(String word) {
    if (word.startsWith("test-data/")) {
      return ROOT.resolve(word);
    }
    return word.matches("\\w+(\\.[a-z]+)+") ? folder.resolve(word) : word;
  }

  private static boolean standsFor(String shown, String actual) {
    return shown.endsWith("...")
        ? actual.startsWith(shown.substring(0, shown.length() - 3))
        : actual.equals(shown);
  }

  private static String squeezed(String line) {
    return CharMatcher.whitespace().trimAndCollapseFrom(line, ' ');
  }
}
