package org.coppice.spark;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.status.api.v1.ExecutorSummary;
import scala.jdk.javaapi.CollectionConverters;

/** The places where a task can run now. */
final class Slots {
  private Slots() {}

  /**
   * Returns a preferred location for each core. The order holds while the executors do, and
   * neighbours in it are on different executors.
   */
  static List<String> of(SparkContext context) {
    List<ExecutorSummary> executors =
        new ArrayList<>(CollectionConverters.asJava(context.statusStore().executorList(true)));
    executors.sort(Comparator.comparing(ExecutorSummary::id));
    int most = executors.stream().mapToInt(ExecutorSummary::maxTasks).max().orElse(0);
    List<String> slots = new ArrayList<>();
    for (int core = 0; core < most; core++) {
      for (ExecutorSummary executor : executors) {
        if (core < executor.maxTasks()) {
          slots.add(
              "executor_" + executor.hostPort().replaceFirst(":\\d+$", "") + "_" + executor.id());
        }
      }
    }
    return slots;
  }
}
