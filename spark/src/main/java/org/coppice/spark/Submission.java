package org.coppice.spark;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkContext;
import scala.jdk.javaapi.FutureConverters;
import scala.runtime.BoxedUnit;

/** Hands a round to Spark's scheduler and waits for it, with an eye on the stop flag. */
final class Submission {
  private static final long POLL_MILLISECONDS = 20;

  /** What a job group sets on the calling thread, which may have a group of its own. */
  private static final List<String> GROUP_PROPERTIES =
      List.of("spark.jobGroup.id", "spark.job.description", "spark.job.interruptOnCancel");

  private final SparkContext context;
  private final FailedStarts starts;
  private final String group;
  private final BooleanSupplier stop;
  private final Duration patience;

  Submission(SparkContext context, FailedStarts starts, String group, BooleanSupplier stop) {
    this.context = context;
    this.starts = starts;
    this.group = group;
    this.stop = stop;
    patience = Failures.patience(context.getConf());
  }

  /** Returns the answer to each parcel. */
  List<byte[]> run(Round round, List<RoundRdd.Parcel> parcels) throws IOException {
    Future<List<byte[]>> answers = submit(round, parcels);
    try {
      long lastExecutor = System.nanoTime();
      while (!stop.getAsBoolean()) {
        try {
          return requireNonNull(
              Uninterruptibles.getUninterruptibly(
                  answers, POLL_MILLISECONDS, TimeUnit.MILLISECONDS));
        } catch (TimeoutException e) {
          if (!Slots.of(context).isEmpty()) {
            lastExecutor = System.nanoTime();
          } else if (System.nanoTime() - lastExecutor > patience.toNanos()) {
            throw Failures.noExecutor(context, starts);
          }
        }
      }
      throw new CancellationException();
    } catch (ExecutionException e) {
      if (starts.reason().isPresent() && Slots.of(context).isEmpty()) {
        throw Failures.noExecutor(context, starts);
      }
      throw new IOException("Spark gave up: " + Failures.cause(requireNonNull(e.getCause())), e);
    } finally {
      if (!answers.isDone() && !context.isStopped()) {
        context.cancelJobGroup(group);
      }
    }
  }

  private Future<List<byte[]>> submit(Round round, List<RoundRdd.Parcel> parcels) {
    byte[][] answers = new byte[parcels.size()][];
    String[] callers =
        GROUP_PROPERTIES.stream().map(context::getLocalProperty).toArray(String[]::new);
    context.setJobGroup(group, "Coppice, round " + round.number(), false);
    try {
      return FutureConverters.asJava(
              context.<byte[], byte[], List<byte[]>>submitJob(
                  new RoundRdd(context, round, parcels),
                  new RoundRdd.First(),
                  RoundRdd.seq(parcels.stream().<Object>map(RoundRdd.Parcel::index).toList()),
                  (index, answer) -> {
                    answers[(Integer) index] = answer;
                    return BoxedUnit.UNIT;
                  },
                  () -> Arrays.asList(answers)))
          .toCompletableFuture();
    } finally {
      for (int k = 0; k < callers.length; k++) {
        context.setLocalProperty(GROUP_PROPERTIES.get(k), callers[k]);
      }
    }
  }
}
