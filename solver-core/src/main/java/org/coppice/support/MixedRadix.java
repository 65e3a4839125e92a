package org.coppice.support;

import java.util.function.IntUnaryOperator;

/** Numbers the combinations of several choices. The last choice varies fastest. */
public final class MixedRadix {
  private MixedRadix() {}

  /** Returns which option each of {@code count} choices takes in a combination. */
  public static int[] digits(int combination, int count, IntUnaryOperator options) {
    int[] digits = new int[count];
    int rest = combination;
    for (int k = count - 1; k >= 0; k--) {
      int radix = options.applyAsInt(k);
      digits[k] = rest % radix;
      rest /= radix;
    }
    return digits;
  }
}
