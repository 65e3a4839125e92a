package org.coppice.spark;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/** Starts a Spark application, or says soon and plainly why it cannot. */
final class Application {
  private static final String STANDALONE = "spark://";
  private static final int CONNECT_MILLISECONDS = 10_000;
  private static final Duration POLL = Duration.ofMillis(50);

  private Application() {}

  static SparkCluster start(SparkConf settings) throws IOException {
    String master = settings.get("spark.master", "");
    checkArgument(
        master.matches("local(\\[.+])?|yarn|(spark|k8s)://.+"),
        "'%s' is not a Spark master URL, such as spark://host:7077 or local[4]",
        master);
    Duration patience = Failures.patience(settings);
    if (master.startsWith("local")
        || (master.startsWith(STANDALONE) && reach(master).isLoopbackAddress())) {
      settings.setIfMissing("spark.driver.host", InetAddress.getLoopbackAddress().getHostAddress());
    }
    settings.setIfMissing("spark.app.name", "coppice").setIfMissing("spark.ui.enabled", "false");
    addOwnJar(settings);
    JavaSparkContext context;
    try {
      context = new JavaSparkContext(settings);
    } catch (Exception e) {
      throw new IOException(
          "cannot start on the Spark master " + master + ": " + Failures.cause(e), e);
    }
    try {
      FailedStarts starts = FailedStarts.watch(context.sc());
      awaitExecutor(context.sc(), starts, patience);
      return new SparkCluster(context, starts, true);
    } catch (IOException e) {
      context.stop();
      throw e;
    }
  }

  /** Spark itself would go on trying for a minute, and then name neither address nor cause. */
  private static InetAddress reach(String master) throws IOException {
    IOException failure = null;
    for (String standby : Splitter.on(',').split(master.substring(STANDALONE.length()))) {
      checkArgument(
          standby.matches("[^/]+:\\d{1,5}"), "'%s' must have the form spark://host:port", master);
      HostAndPort address = HostAndPort.fromString(standby);
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(address.getHost(), address.getPort()), CONNECT_MILLISECONDS);
        return socket.getInetAddress();
      } catch (IOException e) {
        failure = e;
      }
    }
    String cause =
        failure instanceof UnknownHostException
            ? "unknown host"
            : Failures.cause(requireNonNull(failure));
    throw new IOException("cannot reach the Spark master " + master + ": " + cause, failure);
  }

  private static void addOwnJar(SparkConf settings) {
    Set<String> jars =
        new LinkedHashSet<>(
            Splitter.on(',').omitEmptyStrings().splitToList(settings.get("spark.jars", "")));
    for (String own : JavaSparkContext.jarOfClass(Application.class)) {
      // Under spark-submit it is there already, perhaps as a copy.
      String name = own.substring(own.lastIndexOf('/'));
      if (jars.stream().noneMatch(jar -> jar.endsWith(name))) {
        jars.add("file:" + own);
      }
    }
    settings.set("spark.jars", String.join(",", jars));
  }

  private static void awaitExecutor(SparkContext context, FailedStarts starts, Duration patience)
      throws IOException {
    // An application that scales itself gets executors only once it has tasks.
    boolean onDemand = Demand.isDynamic(context.getConf());
    long start = System.nanoTime();
    while (!onDemand && Slots.of(context).isEmpty()) {
      if (context.isStopped() || System.nanoTime() - start > patience.toNanos()) {
        throw Failures.noExecutor(context, starts);
      }
      Uninterruptibles.sleepUninterruptibly(POLL);
    }
  }
}
