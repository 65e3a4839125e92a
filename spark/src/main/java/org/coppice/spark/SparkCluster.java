package org.coppice.spark;

import java.io.IOException;
import java.io.Serializable;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.coppice.parallel.ClusterProvider;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;

/**
 * An executor whose workers are the executors of an Apache Spark application. Several solves may
 * use it at once.
 *
 * <pre>{@code
 * try (SparkCluster cluster = SparkCluster.connect("spark://master:7077")) {
 *   Result result = BendersSolver.create(SolveOptions.defaults().withExecutor(cluster)).solve(program);
 * }
 * }</pre>
 *
 * <p>A solve throws {@link java.io.UncheckedIOException} if Spark gives up on its work, or has no
 * executor for as long as the setting {@code spark.coppice.timeout}, 60s by default.
 */
public final class SparkCluster implements ClusterProvider.Cluster {
  private final JavaSparkContext context;
  private final FailedStarts starts;
  private final boolean owned;

  SparkCluster(JavaSparkContext context, FailedStarts starts, boolean owned) {
    this.context = context;
    this.starts = starts;
    this.owned = owned;
  }

  /** Starts an application on this master. Spark's other settings come from system properties. */
  public static SparkCluster connect(String master) throws IOException {
    return connect(new SparkConf().setMaster(master));
  }

  /**
   * Starts an application, and waits for its first executor. The executors get the jars in {@code
   * spark.jars} and the one that holds this class, which is enough if that is the {@code all} jar.
   *
   * @throws IOException if the master cannot be reached, or gives no executor in time
   * @throws IllegalArgumentException if the master's URL is missing or malformed
   */
  public static SparkCluster connect(SparkConf settings) throws IOException {
    return Application.start(settings.clone());
  }

  /** Uses a running application whose executors have Coppice. Closing leaves it running. */
  public static SparkCluster on(JavaSparkContext context) {
    return new SparkCluster(context, FailedStarts.watch(context.sc()), false);
  }

  @Override
  public <U extends Serializable, T extends Serializable, R extends Serializable>
      Crew<U, T, R> start(Job<U, T, R> job, BooleanSupplier stop) {
    return new SparkCrew<>(context, starts, job, stop);
  }

  /** Stops the application, if {@code connect} started it. */
  @Override
  public void close() {
    if (owned) {
      context.stop();
    } else {
      context.sc().removeSparkListener(starts);
    }
  }
}
