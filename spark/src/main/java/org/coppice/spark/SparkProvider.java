package org.coppice.spark;

import java.io.IOException;
import org.coppice.parallel.ClusterProvider;

/** What the command line's {@code --spark} finds. Programs use {@link SparkCluster}. */
public final class SparkProvider implements ClusterProvider {
  private static final String LOG_PROPERTY = "log4j2.configurationFile";

  /** Called by {@link java.util.ServiceLoader}. */
  public SparkProvider() {}

  @Override
  public Cluster connect(String master) throws IOException {
    // Under spark-submit the log is set up already, and this has no effect.
    System.getProperties().putIfAbsent(LOG_PROPERTY, "org/coppice/spark/log4j2.properties");
    return SparkCluster.connect(master);
  }
}
