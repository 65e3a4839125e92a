package org.coppice.benders.pass;

import static com.google.common.base.Preconditions.checkArgument;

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

/** The outcomes that can follow a step of a path, as a {@link PathSampling} sees them. */
final class NextOutcomes implements PathSampling.Successors {
  private final Visit parent;
  private final int parentOutcome;
  private final Dispatcher dispatcher;
  private final double costUnit;
  private final Future future;
  private final int size;

  NextOutcomes(Visit parent, int parentOutcome, Dispatcher dispatcher, double costUnit) {
    this.parent = parent;
    this.parentOutcome = parentOutcome;
    this.dispatcher = dispatcher;
    this.costUnit = costUnit;
    future = parent.branch.future();
    size = future.outcomes();
  }

  /** Returns an unsolved visit of the outcome at a position. */
  Visit visit(int position) {
    int rest = Objects.checkIndex(position, size);
    for (Group group : future.groups()) {
      for (Branch branch : group.branches()) {
        if (rest < branch.size()) {
          return new Visit(
              branch, parent.exit(parentOutcome).state(), Scope.step(rest), parent, parentOutcome);
        }
        rest -= branch.size();
      }
    }
    throw new AssertionError();
  }

  /** Returns weights that can be drawn from, or throws. */
  double[] checked(double[] weights) {
    boolean valid = weights.length == size;
    for (double weight : weights) {
      valid &= weight >= 0;
    }
    double total = Subproblems.sum(weights);
    checkArgument(
        valid && total > 0 && Double.isFinite(total),
        "the path sampling must return a finite weight for each of the %s outcomes, none negative"
            + " and not all zero",
        size);
    return weights;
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
  public double[] values() {
    List<Visit> visits = IntStream.range(0, size).mapToObj(this::visit).toList();
    dispatcher.solve(visits);
    return visits.stream()
        .map(Visit::result)
        .mapToDouble(result -> result.isFeasible() ? result.value() / costUnit : Double.NaN)
        .toArray();
  }
}
