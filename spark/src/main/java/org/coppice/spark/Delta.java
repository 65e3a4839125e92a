package org.coppice.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * The updates published between two rounds. Each delta is a broadcast that names the one before, so
 * a worker fetches just those it lacks, however far behind it is.
 */
record Delta(List<byte[]> updates, @Nullable Broadcast<byte[]> previous) implements Serializable {
  /** Returns the updates of the last {@code count} deltas, oldest first. */
  static List<byte[]> fetch(@Nullable Broadcast<byte[]> newest, int count) {
    Deque<List<byte[]>> deltas = new ArrayDeque<>();
    for (Broadcast<byte[]> next = newest; deltas.size() < count; ) {
      Delta delta = Wire.read(requireNonNull(next).value());
      deltas.addFirst(delta.updates());
      next = delta.previous();
    }
    return deltas.stream().flatMap(List::stream).toList();
  }
}
