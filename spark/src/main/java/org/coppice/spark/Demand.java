package org.coppice.spark;

import com.google.common.math.IntMath;
import com.google.common.primitives.Ints;
import java.math.RoundingMode;
import org.apache.spark.SparkConf;

/**
 * How much work to show Spark at once. With dynamic allocation, Spark asks for more executors only
 * while tasks are waiting, so a round must have more tasks than there are cores.
 *
 * @param mostCores the cores that the application may grow to, or 0 if its size is fixed
 */
record Demand(int mostCores) {
  private static final int GROWTH = 4;

  /** Lets a job of one long round, such as a grid, grow this far from a single core. */
  private static final int LEAST_PARCELS = 256;

  static Demand of(SparkConf settings) {
    if (!isDynamic(settings)) {
      return new Demand(0);
    }
    int perTask = settings.getInt("spark.task.cpus", 1);
    long executors = settings.getInt("spark.dynamicAllocation.maxExecutors", Integer.MAX_VALUE);
    // Unless it is set, a standalone executor takes all the cores of its worker.
    long perExecutor = settings.getInt("spark.executor.cores", Integer.MAX_VALUE) / perTask;
    long total = settings.getInt("spark.cores.max", Integer.MAX_VALUE) / perTask;
    return new Demand(Ints.saturatedCast(Math.min(executors * perExecutor, total)));
  }

  static boolean isDynamic(SparkConf settings) {
    return settings.getBoolean("spark.dynamicAllocation.enabled", false)
        && !settings.get("spark.master", "").startsWith("local");
  }

  /** Returns how many tasks a round should have, where the caller has the choice. */
  int tasks(int cores) {
    return Math.max(cores, Math.min(mostCores, GROWTH * cores));
  }

  /**
   * Returns the most Spark tasks that a round is packed into. It is a multiple of the cores, so
   * that each task keeps the core that it would have had with one parcel for each.
   */
  int parcels(int cores) {
    int wanted = Math.max(tasks(cores), Math.min(mostCores, LEAST_PARCELS));
    return cores * IntMath.divide(wanted, cores, RoundingMode.CEILING);
  }
}
