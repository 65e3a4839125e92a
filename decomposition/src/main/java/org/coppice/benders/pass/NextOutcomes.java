package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Scope;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.sampling.Step;
import org.jspecify.annotations.Nullable;

/** The outcomes that can follow a step of a path, as a {@link PathSampling} sees them. */
public final class NextOutcomes extends PlacedSuccessors {
  private final Future future;
  private final @Nullable Visit parent;
  private final int parentOutcome;
  private final Oracle oracle;
  private final int size;

  /** Takes the outcomes of a future, for paths whose earlier steps are not kept. */
  public NextOutcomes(PathPlace place, Future future, Oracle oracle) {
    this(place, future, null, 0, oracle);
  }

  NextOutcomes(
      PathPlace place, Future future, @Nullable Visit parent, int parentOutcome, Oracle oracle) {
    super(place, 0);
    this.future = future;
    this.parent = parent;
    this.parentOutcome = parentOutcome;
    this.oracle = oracle;
    size = future.outcomes();
  }

  /** Returns an unsolved visit of the outcome at a position. */
  Visit visit(int position) {
    int rest = Objects.checkIndex(position, size);
    for (Group group : future.groups()) {
      for (Branch branch : group.branches()) {
        if (rest < branch.size()) {
          int cell = parent == null ? 0 : parent.exit(parentOutcome).cell();
          return new Visit(branch, place.state(), cell, Scope.step(rest), parent, parentOutcome);
        }
        rest -= branch.size();
      }
    }
    throw new AssertionError();
  }

  public double[] weights(PathSampling sampling) {
    return SamplingWeights.of(sampling, this, size);
  }

  @Override
  public int stage() {
    return future.groups()[0].stage();
  }

  @Override
  public double[] probabilities() {
    double[] probabilities = new double[size];
    int position = 0;
    for (int g = 0; g < future.groups().length; g++) {
      Group group = future.groups()[g];
      for (int b = 0; b < group.branches().length; b++) {
        for (double weight : group.branches()[b].weights()) {
          probabilities[position++] = future.weights()[g] * group.weights()[b] * weight;
        }
      }
    }
    return probabilities;
  }

  @Override
  public Node node(int position) {
    Visit visit = visit(position);
    return visit.branch.nodes()[visit.scope.only()];
  }

  @Override
  public Outcome outcome(int position) {
    Visit visit = visit(position);
    return visit.branch.outcome(visit.scope.only());
  }

  @Override
  public List<Step> history() {
    List<Step> steps = new ArrayList<>();
    int position = parentOutcome;
    for (Visit visit = parent; visit != null; visit = visit.parent) {
      steps.add(Step.of(visit.branch.nodes()[position], visit.branch.outcome(position)));
      position = visit.parentOutcome;
    }
    return Lists.reverse(steps);
  }

  @Override
  public double[] values() {
    List<Visit> visits = IntStream.range(0, size).mapToObj(this::visit).toList();
    oracle.solve(visits);
    return visits.stream()
        .map(Visit::result)
        .mapToDouble(
            result -> result.isFeasible() ? result.value() / place.units().costUnit() : Double.NaN)
        .toArray();
  }
}
