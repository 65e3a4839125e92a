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
import org.coppice.internal.Block;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpStatus;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.jspecify.annotations.Nullable;

/**
 * Takes a first cut for every stage from the mean-value program, which has each random number at
 * its mean and the whole horizon in one LP. Where the stages are independent and convex in their
 * random numbers, its value from any stage on is a lower bound, by Jensen's inequality.
 */
public final class MeanValueStart implements Start {
  private record Link(Group group, JoinedLp.Part part, JoinedLp.Part parent) {}

  private final NodeContext context;
  private final Master master;
  private final Subproblems subproblems;
  private Effort effort = Effort.NONE;

  public MeanValueStart(NodeContext context, Master master, Subproblems subproblems) {
    this.context = context;
    this.master = master;
    this.subproblems = subproblems;
  }

  @Override
  public @Nullable PassResult run(RootSolution root, Passes others) {
    List<Group> chain = chain();
    if (chain.isEmpty() || Boolean.getBoolean("nomv")) {
      return null;
    }
    JoinedLp lp = new JoinedLp();
    List<Link> links = new ArrayList<>();
    JoinedLp.Part parent = lp.add(master.block(), 1, null);
    Future future = master.future();
    for (Group group : chain) {
      links.add(
          new Link(group, lp.add(meanBlock(group), parent.weight() * future.weights()[0], parent), parent));
      parent = links.get(links.size() - 1).part;
      future = group.branches()[0].future();
    }
    if (parent.weight() < JoinedLp.LEAST_WEIGHT) {
      return null;
    }
    effort = lp.effort();
    return lp.solve(context, LpMethod.INTERIOR_POINT) ? readPass(root, lp, links) : null;
  }

  @Override
  public Effort effort() {
    return effort;
  }

  /** Returns the one group of each later stage, or none unless the mean gives all of them a bound. */
  @SuppressWarnings("ReferenceEquality") // Equal futures are one object.
  private List<Group> chain() {
    List<Group> chain = new ArrayList<>();
    for (Future future = master.future(); !future.isEnd(); ) {
      Group group = future.groups()[0];
      if (future.groups().length > 1
          
          || !context.presolve().ofStage(group.stage()).convex()) {
        return List.of();
      }
      future = group.branches()[0].future();
      for (Branch branch : group.branches()) {
        if (branch.future() != future || branch.whole()) {
          return List.of();
        }
      }
      chain.add(group);
    }
    return chain;
  }

  private Block meanBlock(Group group) {
    Stage stage = context.scaled().program().stage(group.stage());
    List<Parameter> parameters = stage.randomParameters();
    double[] means = new double[parameters.size()];
    
    for (int b = 0; b < group.branches().length; b++) {
      Branch branch = group.branches()[b];
      for (int k = 0; k < branch.size(); k++) {
        Outcome outcome = branch.outcome(k);
        for (int p = 0; p < means.length; p++) {
          double value = outcome.valueOr(parameters.get(p), stage.baseValue(parameters.get(p)));
          
          // A limit that one outcome lacks is none in the mean.
          means[p] =
              Math.abs(value) >= Scaling.INFINITE
                  ? value
                  : Math.abs(means[p]) >= Scaling.INFINITE ? means[p] : means[p] + group.weights()[b] * branch.weights()[k] * value;
        }
      }
    }
    return context.scaled().block(stage.index(), Outcome.of(parameters, means));
  }

  private PassResult readPass(RootSolution root, JoinedLp lp, List<Link> links) {
    PassResult result = new PassResult(root);
    result.exact = false;
    result.markInconclusive();
    double later = 0;
    for (Link link : Lists.reverse(links)) {
      later += link.part.weight() * lp.cost(link.part);
      Trial trial = Trial.at(link.group, lp.outgoing(link.parent), Scope.aggregated(Integer.MAX_VALUE));
      double[] slope = new double[trial.state.length];
      lp.addSlope(link.part, 1, slope);
      Evaluation mean =
          new Evaluation(
              LpStatus.OPTIMAL, 0, later / link.part.weight(), slope, lp.cost(link.part), true, false, new Evaluation.Exit[0]);
      trial.visits().forEach(visit -> visit.setResult(mean, 0));
      result.cut(List.of(trial), subproblems.cutMaker());
    }
    return result;
  }
}
