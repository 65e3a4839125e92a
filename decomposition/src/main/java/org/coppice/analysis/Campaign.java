package org.coppice.analysis;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;

/** One analysis as its caller's thread sees it: a clock for all of it, and rounds of tasks. */
final class Campaign {
  private static final int SMALLEST_ROUND = 4;

  private final SolveOptions options;
  private final Thread caller = Thread.currentThread();
  private final long start = System.nanoTime();

  Campaign(SolveOptions options) {
    this.options = options;
  }

  /**
   * Runs independent tasks, and hands their results in order to {@code receiver} for as long as it
   * returns true. Rounds double in size, so that progress shows early and a stop keeps what the
   * earlier rounds found.
   *
   * @return why the tasks were cut short, if the time limit or a cancellation did that
   */
  <T extends Serializable, R extends Serializable> Optional<Status> run(
      Job<Serializable, T, R> job, List<T> tasks, Predicate<R> receiver) {
    try (Crew<Serializable, T, R> crew = options.executor().start(job, this::mustStop)) {
      for (int done = 0; done < tasks.size(); ) {
        int least = Math.max(SMALLEST_ROUND, crew.parallelism());
        int size = Math.min(tasks.size() - done, Math.max(least, done));
        for (R result : crew.run(List.copyOf(tasks.subList(done, done + size)))) {
          if (!receiver.test(result)) {
            return Optional.empty();
          }
        }
        done += size;
      }
      return Optional.empty();
    } catch (CancellationException e) {
      return Optional.of(isLate() && !isCancelled() ? Status.TIME_LIMIT : Status.INTERRUPTED);
    }
  }

  /** Returns the options for a solve on the caller's thread, with the time that is left. */
  SolveOptions remaining() {
    return options
        .timeLimit()
        .map(limit -> limit.minusNanos(System.nanoTime() - start))
        .map(left -> options.withTimeLimit(left.isNegative() ? Duration.ZERO : left))
        .orElse(options);
  }

  static List<Integer> numbers(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  private boolean mustStop() {
    return isCancelled() || isLate();
  }

  private boolean isCancelled() {
    return options.isCancelled() || caller.isInterrupted();
  }

  private boolean isLate() {
    Duration limit = options.timeLimit().orElse(null);
    return limit != null && limit.compareTo(Duration.ofNanos(System.nanoTime() - start)) <= 0;
  }
}
