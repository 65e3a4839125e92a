package org.coppice.flowcontrol.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.coppice.benders.BendersSolver;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.Workshops;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.parallel.TaskExecutor;
import org.coppice.parallel.Worker;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

class GridTest {
  private static final double[] AXIS = Grid.range(-200, 700, 100);
  private static final Grid GRID = Grid.of("P1", AXIS).and("P2", AXIS);

  private static WorkshopSolver solver(TaskExecutor executor) {
    return WorkshopSolver.create(
        BendersSolver.create(SolveOptions.defaults().withExecutor(executor)));
  }

  @Test
  void everyPointAgreesWithTheDeterministicEquivalent() {
    Workshop workshop = Workshops.read("two-machine", 3);
    List<MachineState> states = List.of(MachineState.allUp(), MachineState.down("M2"));
    GridPolicy policy = WorkshopSolver.create().grid(workshop, GRID, states);
    for (MachineState state : states) {
      for (int number = 0; number < GRID.size(); number++) {
        Workshop start = workshop.withInitialState(state).withInitialStocks(GRID.point(number));
        double optimum =
            ExtensiveSolver.create().solve(WorkshopProgram.of(start).program()).objective();
        GridPoint point = policy.points(state).get(number);
        assertThat(point.stocks()).isEqualTo(GRID.point(number));
        assertThat(point.status()).isEqualTo(Status.OPTIMAL);
        assertThat(point.cost()).isCloseTo(optimum, withinPercentage(2e-4));
      }
    }
  }

  @Test
  void theResultsAreTheSameOnThreadsAndInAnotherProcess() {
    Workshop workshop = Workshops.read("two-machine", 4);
    List<String> expected = describe(solver(TaskExecutor.threads(1)).grid(workshop, GRID));
    assertThat(describe(solver(TaskExecutor.threads(3)).grid(workshop, GRID))).isEqualTo(expected);
    assertThat(describe(solver(new Copying()).grid(workshop, GRID))).isEqualTo(expected);
  }

  @Test
  void hedgingRecursionAndSimulationCanRunInAnotherProcess() {
    Workshop workshop = Workshops.read("one-machine");
    WorkshopSolver solver = solver(new Copying());
    Grid range = Grid.of("P1", -21, 9);
    HedgingTest.assertCurve(solver.hedgingCurve(solver.blocks(workshop, 7, range)), 1.5, 6, 11);
    GridPolicy policy = solver.grid(workshop, range, workshop.machineStates());
    SolveOptions local = SolveOptions.defaults();
    assertThat(
            ContinuousTime.simulate(workshop, policy, 250, local.withExecutor(new Copying()))
                .interval())
        .isEqualTo(ContinuousTime.simulate(workshop, policy, 250, local).interval());
  }

  private static List<String> describe(GridPolicy policy) {
    return policy.points(MachineState.allUp()).stream()
        .map(point -> point.stocks() + " " + point.cost() + " " + point.rates())
        .toList();
  }

  @Test
  void findsTheNearestPointOnEachAxis() {
    assertThat(GRID.point(GRID.nearest(Map.of("P1", 149.0, "P2", -151.0))))
        .isEqualTo(Map.of("P1", 100.0, "P2", -200.0));
    assertThat(GRID.point(GRID.nearest(Map.of("P1", 1e9, "P2", -1e9))))
        .isEqualTo(Map.of("P1", 700.0, "P2", -200.0));
    assertThat(GRID.point(GRID.nearest(Map.of("P1", 50.0, "P2", 300.0))))
        .isEqualTo(Map.of("P1", 0.0, "P2", 300.0));
  }

  @Test
  void theWalkVisitsEveryPointAndOnlyMovesToNeighbours() {
    Grid grid = Grid.of("a", 0, 1, 2).and("b", 1, 0).and("c", 0, 1, 2, 2);
    int[] order = grid.snake();
    assertThat(order).hasSize(18).doesNotHaveDuplicates();
    for (int k = 1; k < order.length; k++) {
      double distance = 0;
      for (String stock : grid.stocks()) {
        distance += Math.abs(grid.point(order[k]).get(stock) - grid.point(order[k - 1]).get(stock));
      }
      assertThat(distance).isEqualTo(1);
    }
  }

  @Test
  void rangesAreDecimalAndBounded() {
    assertThat(Grid.range(0, 0.3, 0.1)).containsExactly(0, 0.1, 0.2, 0.3);
    assertThatIllegalArgumentException().isThrownBy(() -> Grid.range(0, 1e12, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> Grid.range(1, 0, 1));
  }

  /** Passes the job, its tasks and their results through serialization, as a cluster does. */
  private static final class Copying implements TaskExecutor {
    @Override
    public <U extends Serializable, T extends Serializable, R extends Serializable>
        Crew<U, T, R> start(Job<U, T, R> job, BooleanSupplier stop) {
      Job<U, T, R> remote =
          signal -> {
            Worker<U, T, R> worker = copy(job).newWorker(signal);
            return task -> copy(worker.run(copy(task)));
          };
      return TaskExecutor.threads(2).start(remote, stop);
    }

    @SuppressWarnings("unchecked")
    private static <V> V copy(V value) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try {
        new ObjectOutputStream(bytes).writeObject(value);
        return (V)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
      } catch (IOException | ClassNotFoundException e) {
        throw new AssertionError(e);
      }
    }
  }
}
