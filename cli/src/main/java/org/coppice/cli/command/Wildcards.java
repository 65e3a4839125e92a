package org.coppice.cli.command;

import com.google.common.base.Splitter;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The names in options, in which {@code *} stands for any text. */
public final class Wildcards {
  private Wildcards() {}

  /** Returns the test of whether a whole name matches a pattern. */
  public static Predicate<String> matching(String pattern) {
    return Pattern.compile(
            Splitter.on('*')
                .splitToStream(pattern)
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")))
        .asMatchPredicate();
  }
}
