package org.coppice.benders.partition;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Ended;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.node.Scope;
import org.coppice.benders.node.Task;
import org.coppice.benders.node.Update;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Infeasible;
import org.coppice.benders.partition.StageLp.Optimum;
import org.coppice.benders.partition.StageLp.Purpose;
import org.coppice.benders.pass.CutMaker;
import org.coppice.benders.pass.CutSink;
import org.coppice.benders.pass.Oracle;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.pass.Visit;
import org.coppice.benders.pass.Workers;
import org.coppice.benders.tuning.WorkTuning;
import org.coppice.model.Node;
import org.coppice.solver.Status;

/**
 * The oracle for outcomes that are too many to list. Solves of drawn outcomes fill a pool of duals,
 * and a stage's value at a state is bounded by the best of them in each cell of a partition.
 */
final class CellOracle implements Oracle, CutSink {

  /** The stages after the first. */
  final List<StageHistory> stages = new ArrayList<>();

  final CutLedger ledger;
  private final List<Tilt> tilts = new ArrayList<>();
  private final Engine engine;
  private final Workers workers;
  private final CutMaker cutMaker;
  private final AffineTable.Scan scan = new AffineTable.Scan();

  CellOracle(Engine engine) {
    this.engine = engine;
    NodeJob job = engine.job();
    List<Node> nodes = job.scaled().program().nodes();
    for (int stage = 1; stage < nodes.size(); stage++) {
      Group group = job.layout().futureOf(nodes.get(stage - 1)).groups()[0];
      stages.add(new StageHistory(group, new RandomRows(job.scaled(), nodes.get(stage))));
      tilts.add(new Tilt(job.scaled().template(stage - 1)));
    }
    workers = engine.workers();
    workers.tell(new Update.Discard(PartitionWorker.class));
    ledger =
        new CutLedger(engine.pools(), Lists.transform(stages, stage -> stage.group), workers::tell);
    cutMaker = engine.cutMaker(this, this);
  }

  /** Tells the workers the usual states, and the cuts that there are. */
  void briefWorkers() {
    stages.forEach(stage -> workers.tell(new StageUpdate.Usual(stage.number, stage.usual())));
    ledger.adoptStored();
  }

  /** Solves drawn outcomes. Their duals join the pool, and an infeasible one gives a cut. */
  List<Answer> solve(StageHistory stage, List<Draw> draws, Purpose purpose) {
    Accuracy accuracy = engine.precision().accuracy();
    List<Answer> answers = new ArrayList<>();
    share(
            draws,
            own -> new PartitionTasks.Solve(stage.number, own, purpose, accuracy, stage.core()))
        .forEach(answers::addAll);
    for (int k = 0; k < answers.size(); k++) {
      if (answers.get(k) instanceof Optimum optimum) {
        ledger.markUsed(stage.number + 1, optimum.resting());
        if (optimum.dual() != null) {
          workers.tell(new StageUpdate.NewDual(stage.number, optimum.dual()));
        }
        continue;
      }
      Trial trial = Trial.at(stage.group, draws.get(k).state(), Scope.BOUND);
      if (!(answers.get(k) instanceof Infeasible infeasible)) {
        throw new Ended(
            Termination.because(
                Status.NUMERICAL_FAILURE,
                "An LP of stage " + (stage.number + 1) + " could not be solved."));
      }
      trial.visits().get(0).setResult(infeasible.distance(), 0);
      cutMaker.addCuts(trial);
    }
    return answers;
  }

  @Override
  public void solve(List<Visit> visits) {
    if (visits.isEmpty()) {
      return;
    }
    int stage = visits.get(0).branch.stage();
    Iterator<Visit> open = visits.iterator();
    for (PartitionTasks.Values found :
        share(
            Lists.transform(visits, visit -> visit.state),
            own -> new PartitionTasks.Evaluate(stage, own))) {
      workers.tell(new StageUpdate.UsedDuals(stage, found.usedDuals()));
      for (Evaluation value : found.evaluations()) {
        Visit visit = open.next();
        // The first stage's bounds may change. Its ties are broken by solving it as a policy does.
        visit.setResult(stage > 1 ? tilts.get(stage - 1).of(value, visit.state) : value, 0);
      }
    }
  }

  /** Makes a cut at each particle where the duals beat what was known, and returns the trials. */
  List<Trial> cut(StageHistory stage, List<Particle> particles, PassResult pass) {
    List<Trial> trials = new ArrayList<>();
    for (Particle particle : particles) {
      Trial trial = Trial.at(stage.group, particle.state, Scope.BOUND);
      trial.believed = particle.known;
      trials.add(trial);
    }
    solve(Trial.visitsOf(trials));
    pass.cut(trials, cutMaker);
    return trials;
  }

  /** A search of thousands of cuts would only repeat what the way down has found. */
  @Override
  public double valueAt(Trial trial) {
    return trial.believed;
  }

  @Override
  public double violationAt(Trial trial) {
    return engine.cuts().feasibility(trial.group).valueAt(trial.state, scan);
  }

  @Override
  public void add(Trial trial, Cut cut) {
    int stage = trial.group.stage();
    ledger.add(stage, stages.get(stage - 1).usual().shelfOf(trial.state), cut);
  }

  /** Makes tasks of runs of the items, and returns their results in order. */
  <T, R> List<R> share(List<T> items, Function<List<T>, Task<R>> task) {
    int size = items.size();
    int count =
        Math.min(
            size,
            Math.min(
                WorkTuning.MOST_DRAW_TASKS, 2 + size / (2 * WorkTuning.FEWEST_DRAWS_PER_TASK) * 2));
    List<Task<R>> tasks = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      tasks.add(task.apply(List.copyOf(items.subList(k * size / count, (k + 1) * size / count))));
    }
    return workers.run(tasks);
  }
}
