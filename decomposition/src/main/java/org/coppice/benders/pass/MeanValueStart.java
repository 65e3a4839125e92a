package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.Scope;
import org.coppice.benders.tuning.PassTuning;
import org.coppice.internal.Block;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpMethod;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.support.Weights;
import org.jspecify.annotations.Nullable;

/**
 * Takes first cuts for every stage from the mean-value program, which has each random number at its
 * mean and the whole horizon in one LP. In a {@link Chain}, its duals bound the mean of any
 * outcomes from below.
 */
public final class MeanValueStart implements Start {

  /** A stage's outcomes, and where their mean lies in the LP. */
  private record Link(Future future, JoinedLp.Part part, JoinedLp.Part parent) {}

  private final NodeContext context;
  private final Master master;
  private final CutMaker cutMaker;
  private final Chain chain;
  private Effort effort = Effort.NONE;

  public MeanValueStart(NodeContext context, Master master, CutMaker cutMaker, Chain chain) {
    this.chain = chain;
    this.context = context;
    this.master = master;
    this.cutMaker = cutMaker;
  }

  @Override
  public @Nullable PassResult run(RootSolution root, Passes others) {
    if (!master.block().integers.isEmpty()
        || chain.decidedStates() * chain.outcomes()
            < (double) PassTuning.MEAN_VALUE_COST * chain.futures().size()) {
      return null;
    }
    JoinedLp lp = new JoinedLp();
    List<Link> links = new ArrayList<>();
    JoinedLp.Part parent = lp.add(master.block(), 1, null);
    for (Future future : chain.futures()) {
      double weight = parent.weight() * Weights.sum(future.weights());
      JoinedLp.Part part = lp.add(meanBlock(future.groups(), future.weights()), weight, parent);
      links.add(new Link(future, part, parent));
      parent = part;
    }
    if (parent.weight() < JoinedLp.LEAST_WEIGHT) {
      return null;
    }
    effort = new Effort(1, 0, 0);
    boolean solved =
        (context.solvers().areHighs() && lp.guess(context))
            || lp.solve(context, LpMethod.INTERIOR_POINT);
    return solved ? readPass(root, lp, links) : null;
  }

  @Override
  public Effort effort() {
    return effort;
  }

  private Block meanBlock(Group[] groups, double[] weights) {
    Stage stage = context.scaled().program().stage(groups[0].stage());
    Outcome mean =
        chain.partitioned()
            ? meanOf(groups[0].branches()[0].nodes()[0])
            : meanOf(stage, groups, weights);
    return context.scaled().block(stage.index(), mean);
  }

  /** On partitions, a parameter is set by one distribution at most, and in each of its outcomes. */
  private static Outcome meanOf(Node node) {
    Outcome mean = node.data();
    for (Distribution distribution : node.distributions()) {
      DiscreteDistribution discrete = (DiscreteDistribution) distribution;
      List<Parameter> parameters = discrete.parameters();
      double[] means = new double[parameters.size()];
      for (int k = 0; k < discrete.outcomes().size(); k++) {
        for (int p = 0; p < means.length; p++) {
          means[p] +=
              discrete.probability(k) * discrete.outcomes().get(k).valueOr(parameters.get(p), 0);
        }
      }
      mean = mean.and(Outcome.of(parameters, means));
    }
    return mean;
  }

  private static Outcome meanOf(Stage stage, Group[] groups, double[] weights) {
    List<Parameter> parameters = stage.randomParameters();
    double[] means = new double[parameters.size()];
    double total = Weights.sum(weights);
    for (int g = 0; g < groups.length; g++) {
      for (int b = 0; b < groups[g].branches().length; b++) {
        Branch branch = groups[g].branches()[b];
        for (int k = 0; k < branch.size(); k++) {
          double weight = weights[g] / total * groups[g].weights()[b] * branch.weights()[k];
          Outcome outcome = branch.outcome(k);
          for (int p = 0; p < means.length; p++) {
            Parameter parameter = parameters.get(p);
            means[p] =
                plus(means[p], weight, outcome.valueOr(parameter, stage.baseValue(parameter)));
          }
        }
      }
    }
    return Outcome.of(parameters, means);
  }

  /** A limit that one outcome lacks is none in the mean. */
  private static double plus(double sum, double weight, double value) {
    return Math.abs(value) >= Scaling.INFINITE
        ? value
        : Math.abs(sum) >= Scaling.INFINITE ? sum : sum + weight * value;
  }

  private PassResult readPass(RootSolution root, JoinedLp lp, List<Link> links) {
    PassResult result = PassResult.sampled(root);
    result.markInconclusive();
    double later = 0;
    for (Link link : Lists.reverse(links)) {
      double[] state = lp.outgoing(link.parent);
      for (Group group : link.future.groups()) {
        Block own =
            link.future.groups().length == 1
                ? link.part.block()
                : meanBlock(new Group[] {group}, new double[] {1});
        double value = later / link.part.weight() + lp.dualValue(link.part, own, state);
        if (Double.isFinite(value) && own.hasRecourseOf(link.part.block())) {
          double[] slope = new double[state.length];
          lp.addSlope(link.part, own, 1, slope);
          Evaluation mean = Evaluation.ofCut(value, slope, lp.cost(link.part));
          Trial trial = Trial.at(group, state, Scope.BOUND);
          trial.visits().forEach(visit -> visit.setResult(mean, 0));
          result.cut(List.of(trial), cutMaker);
        }
      }
      later +=
          link.part.weight() * lp.dualValue(link.part, link.part.block(), new double[state.length]);
    }
    return result;
  }
}
