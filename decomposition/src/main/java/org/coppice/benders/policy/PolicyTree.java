package org.coppice.benders.policy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.pass.Plan;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.solver.NodeSolution;
import org.jspecify.annotations.Nullable;

/**
 * A search's decisions at one node of the scenario tree, worked out on demand.
 *
 * <p>A search keeps only the states of its best plan. The other variables are found again by
 * solving each node between its incoming and its outgoing state, which gives the same cost. Without
 * a plan, the cuts decide.
 */
public final class PolicyTree implements NodeSolution {
  /**
   * What is to be followed below a node: the search's future, and a plan for each of its groups.
   */
  private record Route(Future future, List<Plan> plans) {}

  private static final Route BY_CUTS = new Route(Future.END, List.of());

  private final TrainedCuts cuts;
  private final @Nullable PolicyTree parent;
  private final Node node;
  private final int number;
  private final double probability;
  private final Choice choice;
  private final Route route;
  private @Nullable Choice byCuts;

  private PolicyTree(
      TrainedCuts cuts,
      @Nullable PolicyTree parent,
      Node node,
      int number,
      double probability,
      Choice choice,
      Route route) {
    this.cuts = cuts;
    this.parent = parent;
    this.node = node;
    this.number = number;
    this.probability = probability;
    this.choice = choice;
    this.route = route;
    byCuts = parent == null || route.plans.isEmpty() ? choice : null;
  }

  /** Returns the root of a search's decisions, by its best plan or else by its cuts. */
  public static PolicyTree of(TrainedCuts cuts, NodeJob job, Bounds bounds, boolean byPlan) {
    Node root = cuts.program.root();
    Choice choice =
        new Choice(
            job.scaled(),
            root,
            root.outcome(0),
            new double[0],
            requireNonNull(bounds.rootPrimal()),
            bounds.rootDuals(),
            Double.NaN);
    return new PolicyTree(
        cuts,
        null,
        root,
        0,
        1,
        choice,
        byPlan ? new Route(job.layout().root(), List.of(bounds.plans())) : BY_CUTS);
  }

  @Override
  public Node node() {
    return node;
  }

  @Override
  public Outcome outcome() {
    return node.outcome(number);
  }

  @Override
  public double probability() {
    return probability;
  }

  @Override
  public double cost() {
    return choice.cost();
  }

  @Override
  public double value(Variable variable) {
    PolicyTree owner = this;
    while (owner.node.stage() > variable.stage()) {
      owner = requireNonNull(owner.parent);
    }
    return owner.choice.value(variable);
  }

  /**
   * With the outgoing state held fixed, duals would not price the future, so the cuts give them.
   */
  @Override
  public synchronized double dual(Constraint constraint) {
    if (byCuts == null) {
      try (Decider decider = new Decider(cuts)) {
        byCuts =
            found(decider.decide(node, outcome(), requireNonNull(parent).choice.outgoing), node);
      }
    }
    return byCuts.dual(constraint);
  }

  @Override
  public List<NodeSolution> children() {
    if (node.transitions().isEmpty()) {
      return List.of();
    }
    Iterator<Route> routes = routesOfChildren().iterator();
    List<NodeSolution> children = new ArrayList<>();
    try (Decider decider = new Decider(cuts)) {
      for (Transition arc : node.transitions()) {
        Node child = arc.target();
        for (int k = 0; k < child.outcomeCount(); k++) {
          Route next = routes.hasNext() ? routes.next() : BY_CUTS;
          Choice decided =
              next.plans.isEmpty()
                  ? decider.decide(child, child.outcome(k), choice.outgoing)
                  : decider.connect(
                      child, child.outcome(k), choice.outgoing, next.plans.get(0).state());
          children.add(
              new PolicyTree(
                  cuts,
                  this,
                  child,
                  k,
                  probability * arc.probability() * child.probability(k),
                  found(decided, child),
                  next));
        }
      }
    }
    return List.copyOf(children);
  }

  private List<Route> routesOfChildren() {
    List<Route> routes = new ArrayList<>();
    for (int g = 0; g < route.plans.size(); g++) {
      List<Plan> next = Arrays.asList(route.plans.get(g).next());
      int start = 0;
      for (Branch branch : route.future.groups()[g].branches()) {
        int count = branch.future().groups().length;
        for (int k = 0; k < branch.size(); k++) {
          routes.add(new Route(branch.future(), next.subList(start, start + count)));
          start += count;
        }
      }
    }
    return routes;
  }

  private static Choice found(@Nullable Choice choice, Node at) {
    if (choice == null) {
      throw new IllegalStateException(
          "the policy has no feasible decision at node " + at + "; train it further");
    }
    return choice;
  }
}
