package org.coppice.spark;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of one parcel of tasks. A task's own failure travels as a value, because Spark would
 * retry an exception and then wrap it.
 *
 * @param results of the tasks before the first that failed
 * @param nanoseconds spent in the tasks themselves
 */
record Answer(List<Serializable> results, @Nullable Throwable failure, long nanoseconds)
    implements Serializable {
  byte[] toBytes() {
    try {
      return Wire.write(this);
    } catch (IllegalArgumentException e) {
      Throwable plain = failure == null ? e : new IllegalStateException(failure.toString());
      return Wire.write(new Answer(List.of(), plain, nanoseconds));
    }
  }
}
