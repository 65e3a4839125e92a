package org.coppice.spark;

import java.util.Locale;

/** What one job cost. Bytes are before Spark's compression, and a broadcast counts once. */
final class Traffic {
  long rounds;
  long roundNanoseconds;

  /** The time of each round's busiest core. The rest of the round is overhead. */
  long workNanoseconds;

  long jobBytes;
  long updateBytes;
  long taskBytes;
  long resultBytes;

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d rounds in %.2f s, of which %.2f s in tasks; bytes: job %d, updates %d, tasks %d,"
            + " results %d",
        rounds,
        roundNanoseconds / 1e9,
        workNanoseconds / 1e9,
        jobBytes,
        updateBytes,
        taskBytes,
        resultBytes);
  }
}
