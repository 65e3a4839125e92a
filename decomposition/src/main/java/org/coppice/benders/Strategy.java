package org.coppice.benders;

import java.util.List;

/** The method by which a program is solved, why, and which settings it cannot honour. Immutable. */
public final class Strategy {
  final Method method;
  private final String reason;
  private final List<String> warnings;

  Strategy(Method method, String reason, List<String> warnings) {
    this.method = method;
    this.reason = reason;
    this.warnings = List.copyOf(warnings);
  }

  /**
   * Returns {@code l_shaped}, {@code nested_benders}, {@code inner_approximation}, {@code
   * partitions}, {@code branch_and_cut}, {@code branch_on_tenders}, {@code sddip} or {@code
   * deterministic_equivalent}. Later releases may have further methods.
   */
  public String method() {
    return method.key();
  }

  /** Returns why, in words for a reader. */
  public String reason() {
    return reason;
  }

  /** Returns a sentence for each setting that was given, and that the method cannot honour. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return method() + ": " + reason;
  }
}
