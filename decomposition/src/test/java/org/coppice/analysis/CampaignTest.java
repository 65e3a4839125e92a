package org.coppice.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.parallel.TaskExecutor;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.api.Test;

class CampaignTest {
  /** Claims to have so many workers, and notes the size of each round. */
  private record Recorder(int workers, List<Integer> rounds) implements TaskExecutor {
    @Override
    public <U extends Serializable, T extends Serializable, R extends Serializable>
        Crew<U, T, R> start(Job<U, T, R> job, BooleanSupplier stop) {
      Crew<U, T, R> local = TaskExecutor.threads(1).start(job, stop);
      return new Crew<>() {
        @Override
        public void publish(U update) {
          local.publish(update);
        }

        @Override
        public List<R> run(List<T> tasks) {
          rounds.add(tasks.size());
          return local.run(tasks);
        }

        @Override
        public int parallelism() {
          return workers;
        }

        @Override
        public void close() {
          local.close();
        }
      };
    }
  }

  @Test
  void roundsStartAtTheCrewsSizeWhateverThisMachineHas() {
    assertThat(roundsOf(1000, 300)).containsExactly(300, 300, 400);
    assertThat(roundsOf(20, 1)).containsExactly(4, 4, 8, 4);
  }

  private static List<Integer> roundsOf(int tasks, int workers) {
    Recorder recorder = new Recorder(workers, new ArrayList<>());
    List<Integer> results = new ArrayList<>();
    Job<Serializable, Integer, Integer> identity = stop -> task -> task;
    new Campaign(SolveOptions.defaults().withExecutor(recorder))
        .run(identity, Campaign.numbers(tasks), results::add);
    assertThat(results).isEqualTo(Campaign.numbers(tasks));
    return recorder.rounds();
  }
}
