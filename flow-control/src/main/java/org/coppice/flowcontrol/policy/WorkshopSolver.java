package org.coppice.flowcontrol.policy;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.BendersSolver;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;

/**
 * Answers the questions about a workshop that take many solves. Independent solves run as tasks of
 * the solver's executor, and the answers do not depend on it. Immutable.
 *
 * <p>Hedging points and tangents are solved to a thousandth of the solver's gap, except in a
 * stationary workshop.
 *
 * <p>Every method throws {@link UnsolvedException} if a solve ends without a policy, and {@link
 * StudyInterrupted} once the solver is cancelled.
 */
public final class WorkshopSolver {
  /** Hears how far a method has come. It may be called by any thread, but by one at a time. */
  @FunctionalInterface
  public interface Progress {
    /** Reports that so many of the hedging points, grid points or blocks are done. */
    void update(int done, int total);
  }

  private final Engine engine;
  private final Progress progress;

  private WorkshopSolver(Engine engine, Progress progress) {
    this.engine = engine;
    this.progress = progress;
  }

  /** Uses the default nested Benders solver. */
  public static WorkshopSolver create() {
    return create(BendersSolver.create());
  }

  /** Uses a solver, with its gap, seed, time limit for each solve, and executor. */
  public static WorkshopSolver create(BendersSolver solver) {
    return new WorkshopSolver(new Engine(solver, 0), (done, total) -> {});
  }

  /** Solves trees of so many sampled paths in place of whole trees, as in the paper's section 4. */
  public WorkshopSolver withSample(int paths) {
    checkArgument(paths >= 1, "a sample needs at least one path");
    return new WorkshopSolver(new Engine(engine.solver(), paths), progress);
  }

  /** Reports progress. */
  public WorkshopSolver withProgress(Progress listener) {
    return new WorkshopSolver(engine, listener);
  }

  /** Returns the hedging point of the workshop's initial machine state. */
  public HedgingPoint hedgingPoint(Workshop workshop) {
    return hedge(List.of(workshop)).get(0);
  }

  /** Returns the hedging point of each of {@link Workshop#machineStates}. */
  public List<HedgingPoint> hedgingPoints(Workshop workshop) {
    return hedge(workshop.machineStates().stream().map(workshop::withInitialState).toList());
  }

  /** Returns the hedging points of the initial machine state, with 1, 2, ... periods to go. */
  public List<HedgingPoint> hedgingCurve(Workshop workshop) {
    return hedgingCurve(List.of(workshop));
  }

  /** Returns the hedging curve over all the {@link #blocks} of a horizon. */
  public List<HedgingPoint> hedgingCurve(List<Workshop> blocks) {
    checkArgument(
        blocks.stream().noneMatch(Workshop::isStationary),
        "an infinite horizon has one hedging level for every time to go, and no curve");
    List<Workshop> tails = new ArrayList<>();
    for (int b = blocks.size() - 1; b >= 0; b--) {
      Workshop block = blocks.get(b);
      for (int from = block.periods() - 1; from >= 0; from--) {
        tails.add(block.slice(from, block.periods()));
      }
    }
    return hedge(tails);
  }

  /** Solves from each point of a grid of initial stocks, in the initial machine state. */
  public GridPolicy grid(Workshop workshop, Grid grid) {
    return grid(workshop, grid, List.of(workshop.initialState()));
  }

  /**
   * Solves from each point of a grid of initial stocks, in each of some machine states. Stocks that
   * are not on the grid start as the workshop says. Neighbouring points share their cuts.
   */
  public GridPolicy grid(Workshop workshop, Grid grid, List<MachineState> states) {
    return GridWalk.solve(engine, workshop, grid, states, progress);
  }

  /**
   * Splits a long horizon into blocks, by the recursion of the paper's section 5.1. From the last
   * block back, each block's value functions become the terminal cost of the block before it. So
   * the first block stands for the whole horizon, and can be solved like any workshop.
   *
   * <p>A value function is the largest of its tangent planes at the grid's points and wherever it
   * bends between consecutive points. The first block's optimum is thus a lower bound. With one
   * axis, it is exact but for paths that leave the axis's range or change another stock.
   *
   * @param periods the length of each block; the first may be shorter
   * @return the blocks, in the order of time
   */
  public List<Workshop> blocks(Workshop workshop, int periods, Grid grid) {
    return Recursion.split(engine, workshop, periods, grid, progress);
  }

  private List<HedgingPoint> hedge(List<Workshop> workshops) {
    return Batch.run(engine, workshops, workshops.size(), progress, Hedging::solve);
  }
}
