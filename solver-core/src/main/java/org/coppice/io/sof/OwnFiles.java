package org.coppice.io.sof;

import java.nio.file.Path;
import org.coppice.io.common.Json;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.model.StochasticProgram;

/**
 * What the files that Coppice writes say within the format's means. Other programs read them with
 * the same optimum. Other files are read as they always were, since that is what saved policies
 * fit.
 */
public final class OwnFiles {
  /** The sentence with which such a file's description ends. */
  public static final String MARK =
      "Written by Coppice: successors that add up to less than 1 are a discount.";

  private OwnFiles() {}

  /** Returns the program in the text of a file that is about to be written. */
  public static StochasticProgram program(Path file, String text) {
    return new SofParser(file, text, new ProbabilityRule(false, new Warnings())).program();
  }

  static boolean isOne(Json document) {
    return description(document).endsWith(MARK);
  }

  static String description(Json document) {
    Json description = document.find("description");
    return description != null && description.isText() ? description.text() : "";
  }

  /** Returns what follows the name of a node if a node of another stage has it too. */
  static String suffix(int stage) {
    return " (stage " + (stage + 1) + ")";
  }

  /** Returns a node's name without that suffix. */
  static String plainName(String name) {
    return name.replaceFirst(" \\(stage \\d+\\)$", "");
  }
}
