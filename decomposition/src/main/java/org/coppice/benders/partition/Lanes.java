package org.coppice.benders.partition;

import com.google.common.collect.ImmutableList;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.node.NodeLp;
import org.coppice.benders.partition.Partition.Cell;
import org.coppice.benders.partition.Task.Findings;
import org.coppice.benders.partition.Task.Learnt;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.parallel.Worker;

/** The worker of one process: the cuts, the pools of duals, and each lane's LPs. */
final class Lanes implements Worker<ImmutableList<Learnt>, Task, Findings> {
  static final int COUNT = 4;

  /** This lane's paths meet no shocks, so their costs are the policy's. */
  static final int UNBIASED = 0;

  /** A cell is solved with this multiple of the root of its probability. */
  private static final double EAGERNESS = 0.1;

  /**
   * How often a training path meets a shock: some factor's rarest outcome. The states after rare
   * events carry much of the cost, and true draws would put most cuts on the same few calm ones.
   */
  private static final double SHOCKS_PER_STAGE = 0.07;

  /** The LPs of later stages give their solvers back after each task. */
  private static final int RESIDENT_STAGES = 200;

  private final NodeContext context;
  private final Layout layout;
  private final List<Node> nodes;
  private final List<RandomRows> rows = new ArrayList<>();
  private final List<DualPool> pools = new ArrayList<>();
  private final NodeLp[][] lps;
  private final CorePoint[][] cores;
  private final Partitions partitions = new Partitions();
  private final int[] kinds;
  private final AffineTable.Scan[] scans = new AffineTable.Scan[COUNT];

  Lanes(NodeJob job, BooleanSupplier stop) {
    context = job.newContext(stop);
    layout = job.layout();
    nodes = job.scaled().program().nodes();
    kinds = new int[nodes.size()];
    Map<DoubleArrayList, Integer> firstOfKind = new HashMap<>();
    for (Node node : nodes) {
      rows.add(new RandomRows(job.scaled(), node));
      RandomRows own = rows.get(node.stage());
      pools.add(new DualPool(own.count()));
      kinds[node.stage()] = firstOfKind.computeIfAbsent(own.signature, unused -> node.stage());
    }
    Arrays.setAll(scans, unused -> new AffineTable.Scan());
    lps = new NodeLp[COUNT][nodes.size()];
    cores = new CorePoint[COUNT][nodes.size()];
    for (CorePoint[] ofLane : cores) {
      Arrays.setAll(ofLane, unused -> new CorePoint());
    }
  }

  @Override
  public void update(ImmutableList<Learnt> news) {
    for (Learnt item : news) {
      if (item instanceof Task.NewDual found) {
        pools.get(found.stage()).add(found.dual());
      } else if (item instanceof Task.Used used) {
        pools.get(used.stage()).markUsed(used.positions());
      } else if (item instanceof Task.Stored stored) {
        stored.cuts().entries().forEach(context.cuts()::add);
        stored.cuts().drops().forEach(context.cuts()::drop);
      }
    }
  }

  @Override
  public Findings run(Task task) {
    Findings findings = new Findings();
    if (task instanceof Task.Walk walk) {
      double shocks = walk.lane() == UNBIASED ? 0 : SHOCKS_PER_STAGE;
      follow(walk.lane(), walk.state(), walk.seed(), shocks, walk.accuracy(), findings);
    } else if (task instanceof Task.Price price) {
      for (long seed : price.seeds()) {
        follow(price.lane(), price.state(), seed, 0, price.accuracy(), findings);
        takeLuckOut(price.cells(), findings);
        findings.steps.clear();
      }
    } else if (task instanceof Task.Solve solve) {
      makeCut(solve, findings);
    }
    return findings;
  }

  private void follow(
      int lane, double[] start, long seed, double shocks, Accuracy accuracy, Findings findings) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] state = start;
    double cost = 0;
    for (int stage = 1; stage < nodes.size(); stage++) {
      int[] drawn = rows.get(stage).draw(random, shocks);
      findings.steps.add(new Task.Step(state, drawn));
      NodeLp lp = lp(lane, stage);
      if (!solve(lp, stage, state, rows.get(stage).outcome(drawn), accuracy, findings)) {
        return;
      }
      cost += lp.block.costOf(lp.point.primal);
      state = lp.point.outgoing(lp.block, new double[lp.block.outgoing.length]);
    }
    findings.costs.add(cost);
  }

  /** Lowers the variance of the cost of the path that was just followed, if it reached the end. */
  private void takeLuckOut(int cells, Findings findings) {
    if (findings.cuts.isEmpty() && !findings.failed) {
      double cost = findings.costs.popDouble();
      for (int stage = 1; stage < nodes.size(); stage++) {
        Task.Step step = findings.steps.get(stage - 1);
        cost -= luck(stage, step.state(), step.drawn(), cells);
      }
      findings.costs.add(cost);
    }
  }

  /**
   * Returns by how much an outcome is worse than the mean, as the duals see it. Its expectation is
   * exactly zero, so it serves as a control variate.
   */
  private double luck(int stage, double[] state, int[] drawn, int cells) {
    Partition partition = partition(stage, state, cells);
    List<Dual> duals = pooled(stage, pools.get(stage).candidates(partition, state));
    if (duals.isEmpty()) {
      return 0;
    }
    RandomRows own = rows.get(stage);
    Shortlist best = new Shortlist(own, partition, state, duals);
    double[] shifts = own.shifts(0, own.outcome(drawn), own.multiplied(state));
    return best.of(partition.cellOf(drawn)).valueAt(state, shifts) - best.cut().valueAt(state);
  }

  private void makeCut(Task.Solve task, Findings findings) {
    int stage = task.stage();
    double[] state = task.step().state();
    Partition partition = partition(stage, state, task.cells());
    int[] candidates = pools.get(stage).candidates(partition, state);
    List<Dual> duals = pooled(stage, candidates);
    duals.addAll(solveCells(task, partition, findings));
    if (duals.isEmpty()) {
      return;
    }
    Shortlist best = new Shortlist(rows.get(stage), partition, state, duals);
    double[] weights = best.weights();
    int[] used =
        IntStream.range(0, candidates.length)
            .filter(k -> weights[k] > 0)
            .map(k -> candidates[k])
            .toArray();
    findings.learnt.add(new Task.Used(stage, used));
    for (int k = candidates.length; k < weights.length; k++) {
      if (weights[k] > 0) {
        findings.learnt.add(new Task.NewDual(stage, duals.get(k)));
      }
    }
    Cut cut = best.cut();
    double known = context.cuts().optimality(group(stage)).valueAt(state, scans[task.lane()]);
    if (Accuracy.FULL.exceeds(cut.valueAt(state) - cut.roundingAt(state), known)) {
      findings.cuts.add(new CutStore.Entry(group(stage).id(), cut));
    }
  }

  private List<Dual> solveCells(Task.Solve task, Partition partition, Findings findings) {
    SplittableRandom random = new SplittableRandom(task.seed());
    double[] state = task.step().state();
    int visited = partition.cellOf(task.step().drawn()).number;
    NodeLp lp = lp(task.lane(), task.stage());
    double[] nudged = cores[task.lane()][task.stage()].nudge(state);
    List<Dual> found = new ArrayList<>();
    for (Cell cell : partition.cells) {
      if (cell.number == visited || random.nextDouble() < EAGERNESS * Math.sqrt(cell.probability)) {
        double[] mean = partition.mean(cell);
        // The nudged state may be infeasible where the path's own is not.
        for (double[] at : List.of(nudged, state)) {
          if (solve(lp, task.stage(), at, mean, task.accuracy(), findings) && lp.point.isBound) {
            found.add(rows.get(task.stage()).dualOf(lp, at, mean));
            break;
          }
        }
      }
    }
    return found;
  }

  private List<Dual> pooled(int stage, int[] positions) {
    List<Dual> duals = new ArrayList<>();
    for (int position : positions) {
      duals.add(pools.get(stage).get(position));
    }
    return duals;
  }

  private Partition partition(int stage, double[] state, int cells) {
    return partitions.at(kinds[stage], rows.get(stage), state, cells);
  }

  /** If a mean of outcomes is infeasible, so is one of them: its feasibility cut is valid too. */
  private boolean solve(
      NodeLp lp,
      int stage,
      double[] state,
      double[] outcome,
      Accuracy accuracy,
      Findings findings) {
    long before = lp.solves();
    lp.setOutcome(rows.get(stage).toOutcome(outcome));
    LpStatus status = lp.solve(state, null, accuracy);
    findings.lpSolves += lp.solves() - before;
    findings.nodeSolves++;
    findings.failed |= status == LpStatus.FAILED;
    if (status == LpStatus.INFEASIBLE) {
      findings.cuts.add(new CutStore.Entry(group(stage).id(), feasibilityCut(lp, state)));
    }
    if (status == LpStatus.OPTIMAL && !lp.future.isEnd()) {
      IntArrayList positions = new IntArrayList();
      lp.readCutShares(positions, new DoubleArrayList());
      for (int k = 0; k < positions.size(); k++) {
        findings.usedCuts.add(group(stage + 1).id());
        findings.usedCuts.add(positions.getInt(k));
      }
    }
    if (stage >= RESIDENT_STAGES) {
      lp.release();
    }
    return status == LpStatus.OPTIMAL;
  }

  private static Cut feasibilityCut(NodeLp lp, double[] state) {
    double[] slope = new double[state.length];
    lp.addSlope(IntStream.range(0, lp.block.rows()).toArray(), 1, slope);
    double steepest = Arrays.stream(slope).map(Math::abs).max().orElse(0);
    double scale = steepest > 0 ? 1 / steepest : 1;
    Arrays.setAll(slope, k -> scale * slope[k]);
    double violation = scale * lp.point.value;
    return Cut.safelyBelow(state, violation, violation, slope, true);
  }

  private NodeLp lp(int lane, int stage) {
    if (lps[lane][stage] == null) {
      lps[lane][stage] =
          NodeLp.ofStage(context, stage, Outcome.none(), layout.futureOf(nodes.get(stage)));
    }
    return lps[lane][stage];
  }

  private Group group(int stage) {
    return layout.futureOf(nodes.get(stage - 1)).groups()[0];
  }

  @Override
  public void close() {
    context.solvers().close();
  }
}
