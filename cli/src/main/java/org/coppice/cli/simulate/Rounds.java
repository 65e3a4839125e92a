package org.coppice.cli.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.coppice.analysis.Simulation;
import org.coppice.model.Cycle;
import org.coppice.model.StochasticProgram;

/**
 * Numbers the steps of a path, which on a cycle passes through the same stages round after round.
 *
 * @param first the first stage that repeats; the number of stages if none does
 */
record Rounds(int first, int stages) {
  /** Reads something of one step from the simulation of its round. */
  interface Reader<T, R> {
    R read(Simulation round, T item, int step);
  }

  static Rounds of(StochasticProgram program) {
    int stages = program.stages().size();
    return new Rounds(program.cycle().map(Cycle::firstStage).orElse(stages), stages);
  }

  /** Returns the stage of a step; past the end of a finite program, one that it lacks. */
  int stageAt(int step) {
    return step < stages || first == stages ? step : first + (step - first) % (stages - first);
  }

  /** Returns each step's part of every path's objective. */
  List<double[]> costs(Simulation simulation) {
    List<Integer> all = IntStream.range(0, stages).boxed().toList();
    return observe(
        simulation, all, stage -> stage, (round, stage, step) -> round.stageCosts(stage));
  }

  /** Reads items, which are in the order of their stages, in every round that has them. */
  <T, R> List<R> observe(
      Simulation simulation, List<T> items, ToIntFunction<T> stageOf, Reader<T, R> reader) {
    List<R> read = new ArrayList<>();
    int count = simulation.roundCount();
    for (int number = 0; number < count; number++) {
      Simulation round = simulation.round(number);
      for (T item : items) {
        int stage = stageOf.applyAsInt(item);
        if (number == 0 || stage >= first) {
          read.add(reader.read(round, item, stage + number * (stages - first)));
        }
      }
    }
    return read;
  }
}
