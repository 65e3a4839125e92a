package org.coppice.parallel;

import java.io.IOException;

/** A way to reach a cluster. The command line finds one with {@link java.util.ServiceLoader}. */
public interface ClusterProvider {
  /** An executor that holds a connection until it is closed. */
  interface Cluster extends TaskExecutor, AutoCloseable {
    @Override
    void close();
  }

  /**
   * Connects to the cluster whose master has this URL.
   *
   * @throws IOException if it cannot be reached within a bounded time
   * @throws IllegalArgumentException if the URL is malformed
   */
  Cluster connect(String master) throws IOException;
}
