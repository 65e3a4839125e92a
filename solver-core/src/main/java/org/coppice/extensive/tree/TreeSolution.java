package org.coppice.extensive.tree;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.List;
import org.coppice.internal.Subtree;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Variable;
import org.coppice.solver.NodeSolution;

/** A view of a solved deterministic equivalent at one of its nodes. */
final class TreeSolution implements NodeSolution {
  private final TreeLp solved;
  private final Subtree.Member member;

  TreeSolution(TreeLp solved, Subtree.Member member) {
    this.solved = solved;
    this.member = member;
  }

  @Override
  public Node node() {
    return member.node;
  }

  @Override
  public Outcome outcome() {
    return member.node.outcome(member.outcome);
  }

  @Override
  public double probability() {
    return member.probability;
  }

  @Override
  public double cost() {
    return solved.costAt(member) / solved.scaled.scaling().cost() + 0.0;
  }

  @Override
  public double value(Variable variable) {
    checkArgument(
        variable.stage() <= member.node.stage(),
        "%s is decided after node %s",
        variable,
        member.node);
    Subtree.Member owner = member;
    while (owner.node.stage() > variable.stage()) {
      owner = requireNonNull(owner.parent);
    }
    checkArgument(
        variable.equals(solved.tree.stageOf(owner).variable(variable.name())),
        "%s belongs to another program",
        variable);
    return solved.primal[owner.firstColumn + variable.index()]
            * solved.scaled.scaling().column(variable)
        + 0.0;
  }

  @Override
  public double dual(Constraint constraint) {
    checkArgument(
        constraint.equals(solved.tree.stageOf(member).constraint(constraint.name())),
        "%s is not a constraint of node %s",
        constraint,
        member.node);
    return solved.scaled.unscaleDual(
        constraint, solved.duals[member.firstRow + constraint.index()]);
  }

  @Override
  public List<NodeSolution> children() {
    return member.children.stream()
        .<NodeSolution>map(child -> new TreeSolution(solved, child))
        .toList();
  }
}
