package org.coppice.benders.inner;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.coppice.benders.layout.Future;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.node.NodeLp;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.Outcome;
import org.coppice.parallel.Job;
import org.coppice.parallel.Worker;

/** Answers probes. It keeps no LP from one to the next. */
final class Prober implements Worker<Approximations.Change, Probe, Probe.Answer> {
  /** What a process needs in order to make a prober. */
  record Source(NodeJob nodes) implements Job<Approximations.Change, Probe, Probe.Answer> {
    @Override
    public Prober newWorker(BooleanSupplier stop) {
      return new Prober(nodes, nodes.newContext(stop));
    }
  }

  final Forks forks;
  final Approximations approximations;
  final NodeContext context;

  Prober(NodeJob nodes, NodeContext context) {
    this.context = context;
    forks = new Forks(nodes.scaled(), nodes.layout());
    approximations = new Approximations(context.cuts(), forks.all.size());
  }

  @Override
  public void update(Approximations.Change change) {
    change.applyTo(approximations);
  }

  @Override
  public Probe.Answer run(Probe probe) {
    int count = probe.children().length;
    Probe.Finding[] findings = new Probe.Finding[probe.states().length];
    Arrays.setAll(
        findings,
        unused ->
            new Probe.Finding(
                new Probe.Below[probe.kind().below() ? count : 0],
                new InnerLp.Move[probe.kind() == Probe.Kind.BELOW ? 0 : count]));
    Fork fork = forks.get(probe.fork());
    Fork.Child[] children =
        Arrays.stream(probe.children())
            .mapToObj(k -> fork.children()[k])
            .toArray(Fork.Child[]::new);
    long solves = 0;
    int to = 0;
    while (to < count) {
      int from = to++;
      while (to < count && children[to].next() == children[from].next()) {
        to++;
      }
      Run run =
          new Run(
              fork.stage(),
              children[from].next(),
              from,
              Arrays.stream(children, from, to).map(Fork.Child::outcome).toArray(Outcome[]::new));
      solves += probe.kind().below() ? solveBelow(probe, run, findings) : 0;
      solves += probe.kind() == Probe.Kind.BELOW ? 0 : solveAbove(probe, run, findings);
    }
    return new Probe.Answer(findings, solves);
  }

  /** Children with the same future, which one LP solves in turn, there and back again. */
  private record Run(int stage, int next, int first, Outcome[] outcomes) {
    int position(int state, int turn) {
      return state % 2 == 0 ? turn : outcomes.length - 1 - turn;
    }
  }

  private long solveBelow(Probe probe, Run run, Probe.Finding[] findings) {
    Future future = run.next == Fork.END ? Future.END : forks.get(run.next).future();
    NodeLp lp = NodeLp.ofStage(context, run.stage, Outcome.none(), future);
    lp.holdFirstCuts();
    try {
      for (int s = 0; s < findings.length; s++) {
        for (int turn = 0; turn < run.outcomes.length; turn++) {
          int k = run.position(s, turn);
          lp.setOutcome(run.outcomes[k]);
          findings[s].below()[run.first + k] =
              below(
                  lp, probe.states()[s], probe.tolerances(), probe.kind() == Probe.Kind.EXPLAINED);
        }
      }
      return lp.solves();
    } finally {
      lp.release();
    }
  }

  /** Solves an LP with cuts. */
  static Probe.Below below(
      NodeLp lp, double[] state, Probe.Tolerances tolerances, boolean explained) {
    LpStatus status =
        lp.solve(state, null, new Accuracy(tolerances.cut(), Accuracy.FULL.reach(), false));
    boolean solved = status == LpStatus.OPTIMAL;
    double[] slope = new double[state.length];
    lp.addSlope(IntStream.range(0, lp.block.rows()).toArray(), 1, slope);
    IntArrayList cuts = new IntArrayList(0);
    DoubleArrayList shares = new DoubleArrayList(0);
    if (solved && explained) {
      lp.readCutShares(cuts, shares);
    }
    return new Probe.Below(
        status,
        lp.point.value,
        Math.abs(lp.point.value) + (solved ? Math.abs(lp.block.costOf(lp.point.primal)) : 0),
        slope,
        solved && lp.point.isBound,
        lp.point.outgoing(lp.block, new double[lp.block.outgoing.length]),
        cuts.toIntArray(),
        shares.toDoubleArray());
  }

  private long solveAbove(Probe probe, Run run, Probe.Finding[] findings) {
    LpSolver solver = context.solvers().borrow();
    try {
      InnerLp lp =
          new InnerLp(
              forks.scaled,
              run.stage,
              approximations.hull(run.next),
              probe.kind() == Probe.Kind.ALONG_RAY,
              solver,
              context.stop());
      for (int s = 0; s < findings.length; s++) {
        for (int turn = 0; turn < run.outcomes.length; turn++) {
          int k = run.position(s, turn);
          findings[s].above()[run.first + k] =
              lp.solve(run.outcomes[k], probe.states()[s], probe.tolerances().vertex());
        }
      }
      return lp.solves();
    } finally {
      context.solvers().giveBack(solver);
    }
  }

  @Override
  public void close() {
    context.solvers().close();
  }
}
