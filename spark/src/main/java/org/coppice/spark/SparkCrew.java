package org.coppice.spark;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The driver's side of one job. Each round is a Spark job, whose tasks are parcels of ours. */
final class SparkCrew<U extends Serializable, T extends Serializable, R extends Serializable>
    implements Crew<U, T, R> {
  final Traffic traffic = new Traffic();

  private final String id = "coppice-" + UUID.randomUUID();
  private final JavaSparkContext context;
  private final Job<U, T, R> job;
  private final BooleanSupplier stop;
  private final Submission submission;
  private final Demand demand;
  private final List<byte[]> unsent = new ArrayList<>();

  /** Spark drops a broadcast that the driver no longer holds, and a new executor needs them all. */
  private final List<Broadcast<byte[]>> deltas = new ArrayList<>();

  private @Nullable Broadcast<SharedJob> shared;
  private boolean closed;

  SparkCrew(JavaSparkContext context, FailedStarts starts, Job<U, T, R> job, BooleanSupplier stop) {
    this.context = context;
    this.job = job;
    this.stop = stop;
    submission = new Submission(context.sc(), starts, id, stop);
    demand = Demand.of(context.getConf());
  }

  @Override
  public void publish(U update) {
    checkState(!closed, "this crew is closed");
    unsent.add(Wire.write(update));
  }

  @Override
  public List<R> run(List<T> tasks) {
    checkState(!closed, "this crew is closed");
    if (tasks.isEmpty()) {
      return List.of();
    }
    checkNotStopped();
    long start = System.nanoTime();
    List<List<Integer>> positions = new ArrayList<>();
    List<byte[]> answers;
    try {
      answers = submission.run(nextRound(), pack(tasks, positions));
    } catch (IOException | IllegalStateException e) {
      // Ctrl-C stops Spark as well.
      checkNotStopped();
      throw new UncheckedIOException(
          e instanceof IOException io ? io : new IOException(Failures.cause(e), e));
    }
    List<R> results = unpack(answers, positions, tasks.size());
    traffic.roundNanoseconds += System.nanoTime() - start;
    return results;
  }

  @Override
  public int parallelism() {
    return demand.tasks(cores(Slots.of(context.sc())));
  }

  private int cores(List<String> slots) {
    return slots.isEmpty() ? Math.max(1, context.defaultParallelism()) : slots.size();
  }

  private void checkNotStopped() {
    if (stop.getAsBoolean()) {
      throw new CancellationException();
    }
  }

  private Round nextRound() {
    if (shared == null) {
      byte[] bytes = Wire.write(job);
      traffic.jobBytes += bytes.length;
      shared = context.broadcast(new SharedJob(id, bytes));
    }
    if (!unsent.isEmpty()) {
      byte[] bytes = Wire.write(new Delta(unsent, Iterables.getLast(deltas, null)));
      traffic.updateBytes += bytes.length;
      deltas.add(context.broadcast(bytes));
      unsent.clear();
    }
    return new Round(id, ++traffic.rounds, shared, deltas.size(), Iterables.getLast(deltas, null));
  }

  /** Packs tasks by affinity, and adds to {@code positions} which of them each parcel has. */
  private List<RoundRdd.Parcel> pack(List<T> tasks, List<List<Integer>> positions) {
    List<String> slots = Slots.of(context.sc());
    int count = demand.parcels(cores(slots));
    Map<Integer, List<Integer>> bySlot = new TreeMap<>();
    for (int position = 0; position < tasks.size(); position++) {
      int slot = job.affinity(tasks.get(position), position) % count;
      bySlot.computeIfAbsent(slot, unused -> new ArrayList<>()).add(position);
    }
    List<RoundRdd.Parcel> parcels = new ArrayList<>();
    bySlot.forEach(
        (slot, own) -> {
          byte[] bytes = Wire.write(own.stream().map(tasks::get).toList());
          traffic.taskBytes += bytes.length;
          List<String> locations =
              slots.isEmpty() ? List.of() : List.of(slots.get(slot % slots.size()));
          parcels.add(new RoundRdd.Parcel(parcels.size(), locations, bytes));
          positions.add(own);
        });
    return parcels;
  }

  /** Throws the earliest task's failure, as local threads do. */
  @SuppressWarnings("unchecked") // The job's worker made the results.
  private List<R> unpack(List<byte[]> answers, List<List<Integer>> positions, int count) {
    Serializable[] results = new Serializable[count];
    SortedMap<Integer, Throwable> failures = new TreeMap<>();
    long busiest = 0;
    for (int parcel = 0; parcel < answers.size(); parcel++) {
      traffic.resultBytes += answers.get(parcel).length;
      Answer answer = Wire.read(answers.get(parcel));
      Iterator<Integer> position = positions.get(parcel).iterator();
      answer.results().forEach(result -> results[position.next()] = result);
      if (answer.failure() != null) {
        failures.put(position.next(), answer.failure());
      }
      busiest = Math.max(busiest, answer.nanoseconds());
    }
    traffic.workNanoseconds += busiest;
    if (!failures.isEmpty()) {
      Throwable earliest = failures.values().iterator().next();
      Throwables.throwIfUnchecked(earliest);
      throw new IllegalStateException(earliest);
    }
    return (List<R>) Arrays.asList(results);
  }

  @Override
  public void close() {
    if (!closed && shared != null) {
      LoggerFactory.getLogger(SparkCluster.class).info("{}", traffic);
      if (!context.sc().isStopped()) {
        shared.destroy();
      }
    }
    closed = true;
    deltas.clear();
  }
}
