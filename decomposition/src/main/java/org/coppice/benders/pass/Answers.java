package org.coppice.benders.pass;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of a task that may give up. An executor need not hand an exception back as it is.
 *
 * @param failure why there are none
 */
public record Answers<T>(List<T> results, @Nullable String failure) implements Serializable {
  public static <T> Answers<T> of(List<T> results) {
    return new Answers<>(results, null);
  }

  public static <T> Answers<T> failed(GiveUp cause) {
    return new Answers<>(List.of(), cause.reason());
  }

  /** Returns the results, or gives up as the task did. */
  public List<T> orGiveUp() {
    if (failure != null) {
      throw new GiveUp(failure);
    }
    return results;
  }
}
