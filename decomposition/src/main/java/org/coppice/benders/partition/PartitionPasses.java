package org.coppice.benders.partition;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Run;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.partition.Sampler.Branch;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Infeasible;
import org.coppice.benders.partition.StageLp.Optimum;
import org.coppice.benders.partition.StageLp.Purpose;
import org.coppice.benders.partition.Task.Findings;
import org.coppice.benders.partition.Task.Visit;
import org.coppice.model.Node;

/**
 * Passes over a drawn tree: down by the policy, and back with cuts. A whole stage is solved at a
 * time, so its cuts and duals are fetched from memory once for many states.
 */
final class PartitionPasses implements AutoCloseable {
  private static final int SCOUTS = 32;

  private final Rounds rounds;
  private final CutLedger ledger;
  private final SplittableRandom random;
  private final Sampler sampler;

  /** The stages after the first. */
  private final List<StageNotes> stages = new ArrayList<>();

  private boolean workersBriefed;

  PartitionPasses(Run run) {
    NodeJob job = run.engine().job();
    List<Node> nodes = run.program().nodes();
    List<Group> groups = new ArrayList<>();
    for (int stage = 1; stage < nodes.size(); stage++) {
      groups.add(job.layout().futureOf(job.scaled().program().nodes().get(stage - 1)).groups()[0]);
      stages.add(new StageNotes(stage, new RandomRows(job.scaled(), nodes.get(stage))));
    }
    CutStore cuts = run.engine().cuts();
    // A resumed solve must not walk the same paths again.
    long seed = run.engine().settings().options().seed() + ((long) cuts.version() << Integer.SIZE);
    random = new SplittableRandom(seed);
    sampler = new Sampler(random);
    rounds = new Rounds(run);
    ledger = new CutLedger(cuts, groups, rounds::tell);
  }

  /**
   * Runs a pass from the state that leaves the root, and returns an estimate of the cost, or NaN.
   */
  double run(double[] start, Accuracy accuracy) {
    if (!workersBriefed) {
      scout(start, accuracy);
    }
    sampler.beginPass();
    List<List<Trial>> tree = new ArrayList<>();
    tree.add(List.of(new Trial(start, 1, Double.NaN)));
    double cost = 0;
    for (StageNotes stage : stages) {
      List<Trial> next = new ArrayList<>();
      List<Trial> trials = stage.usual().inShelfOrder(tree.get(stage.number - 1));
      tree.set(stage.number - 1, trials);
      cost += forward(stage, trials, accuracy, next);
      tree.add(next);
    }
    for (StageNotes stage : Lists.reverse(stages)) {
      findDuals(stage, tree.get(stage.number - 1), accuracy);
      separate(stage, tree.get(stage.number - 1));
    }
    ledger.endPass();
    return cost;
  }

  /** Learns where each stage's switches mostly stand, by which the workers then file its cuts. */
  private void scout(double[] start, Accuracy accuracy) {
    List<double[]> states = Collections.nCopies(SCOUTS, start);
    for (StageNotes stage : stages) {
      stage.learnUsual(states);
      List<Visit> visits =
          states.stream().map(state -> new Visit(state, stage.rows.draw(random, 0))).toList();
      states =
          solve(stage, visits, Purpose.EXPLORATION, accuracy).stream()
              .filter(Optimum.class::isInstance)
              .map(answer -> ((Optimum) answer).outgoing())
              .toList();
    }
    briefWorkers();
  }

  /** Tells the workers the usual states, and the cuts of earlier solves. */
  private void briefWorkers() {
    stages.forEach(stage -> rounds.tell(new Task.Usual(stage.number, stage.usual())));
    ledger.adoptStored();
    workersBriefed = true;
  }

  /**
   * Adds the next stage's trials to {@code next}, and returns the mean cost of this one, or NaN.
   */
  private double forward(
      StageNotes stage, List<Trial> trials, Accuracy accuracy, List<Trial> next) {
    List<Branch> branches = sampler.branch(stage, trials);
    List<Visit> visits = new ArrayList<>(Lists.transform(branches, Branch::visit));
    if (!trials.isEmpty()) {
      // Rare events that are infeasible only together would hardly ever be drawn.
      visits.add(new Visit(trials.get(random.nextInt(trials.size())).state, stage.rows.rarest()));
    }
    List<Answer> answers = solve(stage, visits, Purpose.EXPLORATION, accuracy);
    double cost = answers.stream().allMatch(Optimum.class::isInstance) ? 0 : Double.NaN;
    for (int k = 0; k < branches.size(); k++) {
      Branch branch = branches.get(k);
      if (answers.get(k) instanceof Optimum optimum) {
        cost += branch.weight() * optimum.cost();
        branch.parent().visits.add(branch.visit().withHints(optimum.resting()));
        next.add(new Trial(optimum.outgoing(), branch.weight(), optimum.future()));
      }
    }
    return cost;
  }

  /** Solves the outcomes of the way down again, now that the next stage has its new cuts. */
  private void findDuals(StageNotes stage, List<Trial> trials, Accuracy accuracy) {
    stage.moveCore(trials);
    List<Visit> visits = trials.stream().flatMap(trial -> trial.visits.stream()).toList();
    for (Answer answer : solve(stage, visits, Purpose.DUAL, accuracy)) {
      if (answer instanceof Optimum optimum && optimum.dual() != null) {
        rounds.tell(new Task.NewDual(stage.number, optimum.dual()));
      }
    }
  }

  /** Makes a cut at every trial, even one that had no branch: that takes no LP. */
  private void separate(StageNotes stage, List<Trial> trials) {
    List<Cut> cuts = new ArrayList<>();
    List<double[]> states = Lists.transform(trials, trial -> trial.state);
    for (Findings found : rounds.share(states, own -> new Task.Separate(stage.number, own))) {
      rounds.tell(new Task.UsedDuals(stage.number, found.usedDuals));
      cuts.addAll(found.cuts);
    }
    for (int k = 0; k < cuts.size(); k++) {
      Trial trial = trials.get(k);
      Cut cut = cuts.get(k);
      double value = cut.valueAt(trial.state) - cut.roundingAt(trial.state);
      boolean fromRoot = stage.number == 1;
      if (!fromRoot) {
        stage.noteGain(trial.state, value - trial.known);
      }
      if (fromRoot || Accuracy.FULL.exceeds(value, trial.known)) {
        ledger.add(stage.number, stage.usual().shelfOf(trial.state), cut);
      }
    }
  }

  private List<Answer> solve(
      StageNotes stage, List<Visit> visits, Purpose purpose, Accuracy accuracy) {
    List<Answer> answers = new ArrayList<>();
    rounds
        .share(visits, own -> new Task.Solve(stage.number, own, purpose, accuracy, stage.core()))
        .forEach(found -> answers.addAll(found.answers));
    for (Answer answer : answers) {
      if (answer instanceof Optimum optimum) {
        ledger.markUsed(stage.number + 1, optimum.resting());
      }
    }
    excludeInfeasible(answers);
    return answers;
  }

  private void excludeInfeasible(List<Answer> answers) {
    for (Answer answer : answers) {
      if (answer instanceof Infeasible infeasible) {
        ledger.add(infeasible.stage(), 0, infeasible.cut());
      }
    }
  }

  /** Returns about how many paths the passes so far amount to. */
  long pathsWalked() {
    return sampler.pathsWalked();
  }

  /** Returns the costs after the root of fresh paths; none if the policy failed on one. */
  double[] price(double[] start, int tasks, int pathsPerTask, Accuracy accuracy) {
    if (!workersBriefed) {
      briefWorkers();
    }
    Supplier<Task> task = () -> new Task.Price(start, pathsPerTask, random.nextLong(), accuracy);
    DoubleArrayList costs = new DoubleArrayList();
    for (Findings found : rounds.run(Stream.generate(task).limit(tasks).toList())) {
      costs.addAll(found.costs);
      excludeInfeasible(found.answers);
    }
    return costs.size() == pathsPerTask * tasks ? costs.toDoubleArray() : new double[0];
  }

  @Override
  public void close() {
    rounds.close();
  }
}
