package org.coppice.cli.options;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.fit.Fit;

/** The sentence by which a fitted model's description tells a replay where its history begins. */
public final class FittedPeriods {
  private static final Pattern SENTENCE = Pattern.compile("(?s)Fitted to the periods <(.*?)>\\. ?");
  private static final String BETWEEN = " | ";

  private FittedPeriods() {}

  /** Returns a description with that sentence at its end, in place of any earlier one. */
  public static String addTo(String description, Fit fit) {
    return (SENTENCE.matcher(description).replaceAll("").strip()
            + " Fitted to the periods <"
            + String.join(BETWEEN, fit.periodsFromFirst())
            + ">.")
        .strip();
  }

  /** Returns the periods in a description, if it has any. */
  public static List<String> in(String description) {
    Matcher found = SENTENCE.matcher(description);
    return found.find() ? Splitter.on(BETWEEN).splitToList(found.group(1)) : List.of();
  }
}
