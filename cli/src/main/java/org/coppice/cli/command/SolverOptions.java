package org.coppice.cli.command;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.time.Duration;
import java.util.ServiceLoader;
import org.coppice.parallel.ClusterProvider;
import org.coppice.solver.SolveOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that every solver takes. Closing it lets go of the cluster, if one was used. */
public final class SolverOptions implements AutoCloseable {
  private static final int MOST_THREADS = 4096;

  @Option(
      names = "--gap",
      paramLabel = "GAP",
      description = "Relative gap at which exact bounds have met (default: 1e-6).")
  double gap = SolveOptions.defaults().gap();

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description =
          "Stop after this long, with the best bounds. For each solve in compare, hedge, grid and"
              + " reproduce.")
  @Nullable Double timeLimit;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores). Results do not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Mixin final SeedOption seed = new SeedOption();

  @Option(
      names = "--spark",
      paramLabel = "MASTER_URL",
      description = "Run the parallel work on an Apache Spark cluster.")
  @Nullable String master;

  private ClusterProvider.@Nullable Cluster cluster;

  /** Returns the seed of all sampling. */
  public long seed() {
    return seed.value();
  }

  /** Returns the options, tied to Ctrl-C. The first call connects to the cluster, if any. */
  public SolveOptions open(Console console) throws IOException {
    checkArgument(gap >= 0 && Double.isFinite(gap), "--gap must be a number from 0, not %s", gap);
    checkArgument(
        threads >= 1 && threads <= MOST_THREADS, "--threads must be from 1 to %s", MOST_THREADS);
    SolveOptions options =
        SolveOptions.defaults().withGap(gap).withSeed(seed()).withThreads(threads);
    if (timeLimit != null) {
      options = options.withTimeLimit(duration("--time-limit", timeLimit));
    }
    if (master != null) {
      if (cluster == null) {
        cluster = provider().connect(master);
      }
      options = options.withExecutor(cluster);
    }
    return options.withCancellation(console.cancellation());
  }

  @Override
  public void close() {
    if (cluster != null) {
      cluster.close();
    }
  }

  /** Converts an option's value. Anything beyond a century counts as a century. */
  public static Duration duration(String option, double seconds) {
    checkArgument(seconds >= 0, "%s must be a number of seconds from 0, not %s", option, seconds);
    return Duration.ofNanos((long) (Math.min(seconds, 3.2e9) * 1e9));
  }

  private static ClusterProvider provider() {
    return ServiceLoader.load(ClusterProvider.class)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--spark needs coppice-spark and Apache Spark on the class path, and this"
                        + " installation has neither; use ./coppice in a source checkout, or"
                        + " spark-submit"));
  }
}
