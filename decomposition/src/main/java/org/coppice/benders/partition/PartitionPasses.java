package org.coppice.benders.partition;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.coppice.benders.method.FutureBounds;
import org.coppice.benders.method.LinearRoot;
import org.coppice.benders.method.Root;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.SampledPasses;
import org.coppice.benders.method.StatisticalTest;
import org.coppice.benders.method.Stopping;
import org.coppice.benders.method.Termination;
import org.coppice.benders.method.Variant;
import org.coppice.benders.method.Widths;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Optimum;
import org.coppice.benders.partition.StageLp.Purpose;
import org.coppice.benders.pass.CutMaker;
import org.coppice.benders.pass.CutSink;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.PathPlace;
import org.coppice.benders.pass.PolicyPaths;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.SamplePath;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.tuning.PartitionTuning;
import org.jspecify.annotations.Nullable;

/**
 * Passes over a drawn tree: down by the policy, and back with cuts. A whole stage is solved at a
 * time, so its cuts and duals are fetched from memory once for many states.
 */
public final class PartitionPasses implements SampledPasses, PolicyPaths {

  /** A session may give the first stage a ray. Sampling cannot prove that no cut will end it. */
  private static final int MOST_BOXED_PASSES = 30;

  private final Run run;
  private final CellOracle oracle;
  private final SplittableRandom random;
  private final Sampler sampler;

  private final Widths widths;
  private boolean workersBriefed;
  private int passes;
  private int boxedPasses;

  private PartitionPasses(Run run) {
    this.run = run;
    oracle = new CellOracle(run.engine());
    random = new SplittableRandom(run.seed());
    sampler = new Sampler(random);

    widths = new Widths(run.engine().settings().trialPoints(), 0);
  }

  /** Returns the parts of a solve of a program that {@link Switches#allowPartitions}. */
  public static Variant variant(Run run) {
    PartitionPasses passes = new PartitionPasses(run);
    Root root = new LinearRoot(run);
    StatisticalTest test =
        new StatisticalTest(run, root, passes, run.engine().settings().exactBudget());
    Stopping unbounded = (pass, next) -> passes.checkBoxed(next);
    // The workers are briefed with the cuts that the store has after the start.
    CutMaker firstCuts = run.engine().cutMaker(passes.oracle, CutSink.of(run.engine().pools()));
    return new Variant(
        () -> FutureBounds.add(run),
        root,
        Variant.fromMeans(run, firstCuts, passes),
        unbounded.or(test),
        test);
  }

  private @Nullable Termination checkBoxed(RootSolution root) {
    boxedPasses = root.isBound() ? 0 : boxedPasses + 1;
    return boxedPasses > MOST_BOXED_PASSES
        ? Termination.stalled("No cut bounds the first stage, so the program may be unbounded.")
        : null;
  }

  @Override
  public PassResult run(RootSolution root) {
    run.clock().reserve(run.mayEstimate());

    if (!workersBriefed) {
      scout(root.state());
    }
    PassResult pass = PassResult.sampled(root);
    int width = widths.paths(run, Sampler.widthAfter(passes++));
    sampler.beginPass(width);
    List<List<Particle>> tree = new ArrayList<>();
    List<Particle> level =
        List.of(new Particle(root.state(), 1, root.visit().exit(0).futureValues()[0]));
    double cost = root.visit().result().cost();
    for (StageHistory stage : oracle.stages) {
      tree.add(stage.usual().inShelfOrder(level));
      level = new ArrayList<>();
      cost += goForward(stage, tree.get(stage.number - 1), level);
    }
    for (StageHistory stage : Lists.reverse(oracle.stages)) {
      List<Particle> particles = tree.get(stage.number - 1);
      stage.moveCore(particles.stream().map(particle -> particle.state).toList());
      for (Trial trial : goBack(stage, particles, pass)) {
        double gain = trial.visits().get(0).result().lowerBound() - trial.believed;
        if (stage.number > 1 && Double.isFinite(gain)) {
          stage.noteGain(trial.state, gain);
        }
      }
    }
    oracle.ledger.endPass(stage -> oracle.stages.get(stage - 1).latest);
    widths.endPass(width, pass.usefulShare());
    pass.setEstimate(cost);
    return pass;
  }

  /** Learns where each stage's switches mostly stand, by which the workers then file its cuts. */
  private void scout(double[] start) {
    List<double[]> states = Collections.nCopies(PartitionTuning.SCOUT_PATHS, start);
    for (StageHistory stage : oracle.stages) {
      stage.learnUsual(states);
      Proposal plain = Proposal.plain(stage.rows);
      List<Draw> draws = states.stream().map(state -> new Draw(state, plain.draw(random))).toList();
      states =
          oracle.solve(stage, draws, Purpose.EXPLORATION).stream()
              .filter(Optimum.class::isInstance)
              .map(answer -> ((Optimum) answer).outgoing())
              .toList();
    }
    briefWorkers();
  }

  private void briefWorkers() {
    if (!workersBriefed) {
      oracle.briefWorkers();
      workersBriefed = true;
    }
  }

  /** Adds the next stage's particles to {@code next}, and returns this one's mean cost, or NaN. */
  private double goForward(StageHistory stage, List<Particle> particles, List<Particle> next) {
    if (particles.isEmpty()) {
      return Double.NaN;
    }
    List<Sampler.Branch> branches = sampler.branch(stage, proposal(stage, particles), particles);
    List<Draw> draws = new ArrayList<>(Lists.transform(branches, Sampler.Branch::draw));
    // Rare events that are infeasible only together would hardly ever be drawn.
    draws.add(new Draw(particles.get(random.nextInt(particles.size())).state, stage.rows.rarest()));
    List<Answer> answers = oracle.solve(stage, draws, Purpose.EXPLORATION);
    double cost = answers.stream().allMatch(Optimum.class::isInstance) ? 0 : Double.NaN;
    for (int k = 0; k < branches.size(); k++) {
      Sampler.Branch branch = branches.get(k);
      if (answers.get(k) instanceof Optimum optimum) {
        cost += branch.weight() * optimum.cost();
        branch.parent().draws.add(branch.draw().withHints(optimum.resting()));
        next.add(new Particle(optimum.outgoing(), branch.weight(), optimum.future()));
      }
    }
    return cost;
  }

  /** Asks the path sampling once for a whole stage, at its likeliest state. */
  private Proposal proposal(StageHistory stage, List<Particle> particles) {
    double[] state =
        Collections.max(particles, Comparator.comparingDouble(one -> one.weight)).state;
    double unit = run.engine().costUnit();
    return Proposal.asking(
        stage.rows,
        run.engine().settings().pathSampling(),
        new PathPlace(run.nextPass(1), 0, state, run.engine().pools().units(stage.group)),
        PartitionTuning.SHOCK,
        outcomes ->
            oracle
                .solve(
                    stage, Lists.transform(outcomes, one -> new Draw(state, one)), Purpose.DECISION)
                .stream()
                .mapToDouble(
                    answer ->
                        answer instanceof Optimum found
                            ? (found.cost() + found.future()) / unit
                            : Double.NaN)
                .toArray());
  }

  /**
   * Solves the outcomes of the way down again, now that the next stage has its new cuts. Then every
   * particle gets a cut, even one that had no branch: that takes no LP.
   */
  private List<Trial> goBack(StageHistory stage, List<Particle> particles, PassResult pass) {
    oracle.solve(
        stage, particles.stream().flatMap(one -> one.draws.stream()).toList(), Purpose.DUAL);
    return oracle.cut(stage, particles, pass);
  }

  @Override
  public PolicyPaths paths() {
    return this;
  }

  @Override
  public List<SamplePath> follow(RootSolution root, List<SamplePath> paths) {
    return walk(root, paths, false).stream().flatMap(some -> some.paths().stream()).toList();
  }

  @Override
  public List<SamplePath> train(RootSolution root, List<SamplePath> paths) {
    List<PartitionTasks.Followed> followed = walk(root, paths, true);
    for (StageHistory stage : Lists.reverse(oracle.stages)) {
      Map<DoubleArrayList, Particle> particles = new LinkedHashMap<>();
      for (PartitionTasks.Followed some : followed) {
        for (Draw draw : some.draws().get(stage.number - 1)) {
          particles
              .computeIfAbsent(
                  DoubleArrayList.wrap(draw.state()),
                  unused -> new Particle(draw.state(), 0, Double.NEGATIVE_INFINITY))
              .draws
              .add(draw);
        }
      }
      goBack(stage, List.copyOf(particles.values()), PassResult.sampled(root));
    }
    return followed.stream().flatMap(some -> some.paths().stream()).toList();
  }

  private List<PartitionTasks.Followed> walk(
      RootSolution root, List<SamplePath> paths, boolean recorded) {
    briefWorkers();
    Accuracy accuracy = run.engine().precision().accuracy();
    return oracle.share(
        paths, own -> new PartitionTasks.Follow(root.visit().exit(0), own, recorded, accuracy));
  }
}
