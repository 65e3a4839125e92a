package org.coppice.parallel;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ThreadCrewTest {
  private static final class Adder implements Worker<Integer, Integer, Integer> {
    int offset;
    int closings;

    @Override
    public Integer run(Integer task) {
      return task + offset;
    }

    @Override
    public void update(Integer update) {
      offset = update;
    }

    @Override
    public void close() {
      closings++;
    }
  }

  private static Crew<Integer, Integer, Integer> crew(
      int threads, Worker<Integer, Integer, Integer> worker) {
    return TaskExecutor.threads(threads).start(stop -> worker, () -> false);
  }

  private static List<Integer> range(int from, int count) {
    return IntStream.range(from, from + count).boxed().toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void resultsComeInOrderAndSeeTheLatestUpdate(int threads) {
    try (Crew<Integer, Integer, Integer> crew = crew(threads, new Adder())) {
      for (int round = 0; round < 1000; round++) {
        crew.publish(round);
        assertThat(crew.run(range(0, round % 9))).isEqualTo(range(round, round % 9));
      }
    }
  }

  @Test
  void tasksRunAtOnceOnThreadsThatEndWithTheCrew() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    CountDownLatch together = new CountDownLatch(3);
    Worker<Integer, Integer, Integer> worker =
        task -> {
          threads.add(Thread.currentThread());
          together.countDown();
          awaitUninterruptibly(together);
          return task;
        };
    try (Crew<Integer, Integer, Integer> crew = crew(3, worker)) {
      crew.run(range(0, 3));
    }
    assertThat(threads).hasSize(3).filteredOn(Thread::isAlive).containsOnly(Thread.currentThread());
  }

  @Test
  void earliestTaskDecidesTheFailureEvenIfItFailsLast() {
    CountDownLatch laterFailed = new CountDownLatch(1);
    Worker<Integer, Integer, Integer> worker =
        task -> {
          if (task > 1) {
            return task;
          }
          if (task == 0) {
            awaitUninterruptibly(laterFailed);
          }
          laterFailed.countDown();
          throw new IllegalStateException("task " + task);
        };
    try (Crew<Integer, Integer, Integer> crew = crew(2, worker)) {
      assertThatThrownBy(() -> crew.run(range(0, 9))).hasMessage("task 0");
      assertThat(crew.run(range(2, 9))).isEqualTo(range(2, 9));
    }
  }

  /** A plug-in written in Kotlin or Scala can throw one without declaring it. */
  @Test
  void checkedExceptionOnAHelperDoesNotHangTheCaller() {
    CountDownLatch together = new CountDownLatch(2);
    Worker<Integer, Integer, Integer> worker =
        task -> {
          together.countDown();
          awaitUninterruptibly(together);
          return throwUndeclared(new IOException("disk"));
        };
    try (Crew<Integer, Integer, Integer> crew = crew(2, worker)) {
      assertThatThrownBy(() -> crew.run(range(0, 2))).hasCauseInstanceOf(IOException.class);
    }
  }

  @Test
  void stoppingSkipsTheRemainingTasks() {
    AtomicInteger done = new AtomicInteger();
    Job<Integer, Integer, Integer> job = stop -> task -> done.incrementAndGet();
    try (Crew<Integer, Integer, Integer> crew =
        TaskExecutor.threads(2).start(job, () -> done.get() >= 5)) {
      assertThatThrownBy(() -> crew.run(range(0, 100))).isInstanceOf(CancellationException.class);
    }
    assertThat(done).hasValueBetween(5, 6);
  }

  @Test
  void closingTwiceClosesTheWorkerOnceAndEndsAllUse() {
    Adder worker = new Adder();
    Crew<Integer, Integer, Integer> crew = crew(2, worker);
    crew.close();
    crew.close();
    assertThat(worker.closings).isEqualTo(1);
    assertThatThrownBy(() -> crew.run(range(0, 2))).hasMessageContaining("closed");
    assertThatThrownBy(() -> crew.publish(1)).hasMessageContaining("closed");
  }

  @SuppressWarnings("unchecked")
  private static <E extends Exception> Integer throwUndeclared(Exception failure) throws E {
    throw (E) failure;
  }
}
