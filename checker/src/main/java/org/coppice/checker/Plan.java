package org.coppice.checker;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import org.coppice.checker.Children.Child;
import org.coppice.model.Node;
import org.coppice.model.Variable;

/** Prices and checks a decision for every node of the scenario tree, as they come depth first. */
final class Plan {
  /** A node of the tree whose children are not all priced yet. */
  private static final class Frame {
    final Node node;
    final double ownCost;
    final Interval[] probabilities;
    final double[] costs;
    int done;

    Frame(Node node, double ownCost, int childCount) {
      this.node = node;
      this.ownCost = ownCost;
      probabilities = new Interval[childCount];
      costs = new double[childCount];
    }
  }

  /** A smaller violation is left as it is: that much comes of writing a solution in doubles. */
  private static final double ROUNDING = 1e-9;

  private final Model model;
  private final double largestExcuse;
  private final Deque<Frame> path = new ArrayDeque<>();

  /** The decisions along the path, by stage and index. */
  private final double[][] values;

  private boolean started;
  private double cost = Double.POSITIVE_INFINITY;
  private Verdict.Violation worst = new Verdict.Violation(0, "nowhere");

  /** Prepares for decisions whose terms excuse a breach up to this size, and no further. */
  Plan(Model model, double largestExcuse) {
    this.largestExcuse = largestExcuse;
    this.model = model;
    values =
        model.templates.stream().map(t -> new double[t.variableCount]).toArray(double[][]::new);
  }

  /** Returns whether there are some decisions, but not all. */
  boolean isPartial() {
    return !path.isEmpty();
  }

  /** Returns at least the cost of the decisions, which is infinite without all of them. */
  double cost() {
    return cost;
  }

  Optional<Verdict.Violation> largestViolation() {
    return started ? Optional.of(worst) : Optional.empty();
  }

  /** Takes the decision of the next node, from this line of the certificate. */
  void decide(Sparse decision, int line) {
    Child at = next();
    Template template = model.template(at.node());
    template.load(at.node(), at.outcome());
    double[] own = values[at.node().stage()];
    Arrays.fill(own, 0);
    for (int k = 0; k < decision.size(); k++) {
      if (decision.index(k) >= own.length) {
        throw new Misfit(template.stage.title() + " has no variable " + decision.index(k));
      }
      own[decision.index(k)] += decision.value(k);
    }
    check(template, line);
    // A penalty would turn a tolerable step past a bound into a large gain.
    Arrays.setAll(own, j -> Math.max(template.lower(j), Math.min(template.upper(j), own[j])));
    check(template, line);
    if (worst.size() > ROUNDING) {
      mend(template, own);
    }
    path.push(new Frame(at.node(), price(template, own), model.children(at.node()).count()));
    closeFinishedNodes();
  }

  private Child next() {
    if (!started) {
      started = true;
      return new Child(model.program.root(), 0, Interval.ONE);
    }
    Frame parent = path.peek();
    if (parent == null) {
      throw new Misfit("there are more decisions than the scenario tree has nodes");
    }
    Child child = model.children(parent.node).get(parent.done);
    parent.probabilities[parent.done] = child.probability();
    return child;
  }

  private void closeFinishedNodes() {
    while (!path.isEmpty() && path.element().done == path.element().costs.length) {
      Frame frame = path.pop();
      double future = model.measure(frame.node).futureAtMost(frame.probabilities, frame.costs);
      double total = Rounding.addUp(frame.ownCost, future);
      Frame parent = path.peek();
      if (parent == null) {
        cost = total;
      } else {
        parent.costs[parent.done++] = total;
      }
    }
  }

  private static double price(Template template, double[] own) {
    Sum sum = new Sum();
    sum.add(template.constant(), 1);
    for (int j = 0; j < own.length; j++) {
      sum.add(template.cost(j), own[j]);
    }
    return sum.value().times(template.costFactor).upper();
  }

  private double[] columnValues(Template template) {
    double[] x = new double[template.columns.size()];
    for (int column = 0; column < x.length; column++) {
      Variable variable = template.columns.get(column);
      x[column] = values[variable.stage()][variable.index()];
    }
    return x;
  }

  /**
   * A tolerable breach of a row can also dodge a penalty. So wherever it is more than rounding, the
   * row's cheapest slack makes up for it, and is paid for.
   */
  private void mend(Template template, double[] own) {
    double[] x = columnValues(template);
    Sum activity = new Sum();
    for (int row = 0; row < template.rowCount; row++) {
      if (violation(template, row, x, activity) > ROUNDING) {
        Interval limits = template.rowLimits(row);
        Interval value = activity.value();
        double lack =
            value.lower() < limits.lower()
                ? limits.lower() - value.lower()
                : limits.upper() - value.upper();
        moveCheapestSlack(template, row, lack, own);
      }
    }
  }

  private static void moveCheapestSlack(Template template, int row, double lack, double[] own) {
    int best = -1;
    double bestStep = 0;
    for (int entry = template.rowStart[row]; entry < template.rowStart[row + 1]; entry++) {
      int j = template.columnOfEntry[entry];
      double step = lack / template.coefficient(entry);
      if (template.isSlack(j)
          && Double.isFinite(step)
          && own[j] + step >= template.lower(j)
          && own[j] + step <= template.upper(j)
          && (best < 0
              || template.costFactor * (template.cost(j) * step - template.cost(best) * bestStep)
                  < 0)) {
        best = j;
        bestStep = step;
      }
    }
    if (best >= 0) {
      own[best] += bestStep;
    }
  }

  private void check(Template template, int line) {
    double[] x = columnValues(template);
    for (int j = 0; j < template.variableCount; j++) {
      Interval bounds = new Interval(template.lower(j), template.upper(j));
      double size = violation(Interval.of(x[j]), bounds, Math.abs(x[j]));
      if (size > worst.size()) {
        record(size, "the bounds of " + template.columns.get(j), template, line);
      }
    }
    Sum activity = new Sum();
    for (int row = 0; row < template.rowCount; row++) {
      double size = violation(template, row, x, activity);
      if (size > worst.size()) {
        record(size, "row " + template.stage.constraints().get(row), template, line);
      }
    }
  }

  /** Returns a row's violation, and leaves the sum of its terms in {@code activity}. */
  private double violation(Template template, int row, double[] x, Sum activity) {
    activity.clear();
    double magnitude = 0;
    for (int entry = template.rowStart[row]; entry < template.rowStart[row + 1]; entry++) {
      double value = x[template.columnOfEntry[entry]];
      activity.add(template.coefficient(entry), value);
      magnitude += Math.abs(template.coefficient(entry) * value);
    }
    return violation(activity.value(), template.rowLimits(row), magnitude);
  }

  /**
   * Returns the breach over 1 plus the magnitude of the terms. That is capped, or huge terms that
   * cancel would hide any breach. An overflow is a breach.
   */
  private double violation(Interval value, Interval limits, double magnitude) {
    double breach = Math.max(limits.lower() - value.lower(), value.upper() - limits.upper());
    return Double.isFinite(magnitude) && !Double.isNaN(breach)
        ? breach / (1 + Math.min(magnitude, largestExcuse))
        : Double.POSITIVE_INFINITY;
  }

  private void record(double size, String what, Template template, int line) {
    worst =
        new Verdict.Violation(
            size, what + " in " + template.stage.title() + ", by the decision on line " + line);
  }
}
