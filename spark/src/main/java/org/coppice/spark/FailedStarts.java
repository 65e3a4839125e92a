package org.coppice.spark;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorAdded;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.jspecify.annotations.Nullable;

/** Notices executors that end before they have registered, of which Spark's errors say nothing. */
final class FailedStarts extends SparkListener {
  private final Set<String> seen = new HashSet<>();
  private @Nullable String reason;

  private FailedStarts() {}

  static FailedStarts watch(SparkContext context) {
    FailedStarts starts = new FailedStarts();
    context.addSparkListener(starts);
    starts.remember(context);
    return starts;
  }

  private synchronized void remember(SparkContext context) {
    context.statusStore().executorList(false).foreach(executor -> seen.add(executor.id()));
  }

  @Override
  public synchronized void onExecutorAdded(SparkListenerExecutorAdded event) {
    seen.add(event.executorId());
    reason = null;
  }

  @Override
  public synchronized void onExecutorRemoved(SparkListenerExecutorRemoved event) {
    if (seen.add(event.executorId())) {
      reason = event.reason().lines().findFirst().orElse("");
    }
  }

  /** Returns Spark's reason for the last one, unless an executor has started since. */
  synchronized Optional<String> reason() {
    return Optional.ofNullable(reason);
  }
}
