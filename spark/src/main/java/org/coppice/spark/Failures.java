package org.coppice.spark;

import java.io.IOException;
import java.time.Duration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/** When to give up on a cluster, and the words for it. */
final class Failures {
  private static final String TIMEOUT = "spark.coppice.timeout";

  private Failures() {}

  /** Returns how long an application may go without any executor. */
  static Duration patience(SparkConf settings) {
    return Duration.ofSeconds(settings.getTimeAsSeconds(TIMEOUT, "60s"));
  }

  static IOException noExecutor(SparkContext context, FailedStarts starts) {
    String master = "the Spark master " + context.master();
    String reason = starts.reason().orElse(null);
    if (reason != null) {
      return new IOException(
          "the executors of "
              + master
              + " die as they start ("
              + reason
              + "), and their standard error on the workers says why; those"
              + " of Spark 4.1 need Java 17 or 21, so if the workers have another, point"
              + " spark.executorEnv.JAVA_HOME at one of these");
    }
    return new IOException(
        context.isStopped()
            ? master + " did not accept the application, or has ended it"
            : master
                + " gave no executor within "
                + patience(context.getConf()).toSeconds()
                + " s; check that it has workers with free cores and spark.executor.memory, or"
                + " raise "
                + TIMEOUT);
  }

  /** Returns a failure's first line. Spark puts whole stack traces into its messages. */
  static String cause(Throwable failure) {
    String message = failure.getMessage();
    return message == null ? failure.toString() : message.lines().findFirst().orElse("");
  }
}
