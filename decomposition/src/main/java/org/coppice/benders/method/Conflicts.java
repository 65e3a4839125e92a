package org.coppice.benders.method;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.pass.Visit;
import org.coppice.internal.Block;
import org.coppice.internal.Diagnoses;
import org.coppice.internal.Elastic;
import org.coppice.internal.LooseLimits;
import org.coppice.internal.SmallConflict;
import org.coppice.internal.Subtree;
import org.coppice.internal.TangentSolver;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Explains how a solve failed.
 *
 * <p>When the root is infeasible, some feasibility cut is to blame, and behind that cut stands a
 * child that is infeasible. Following these down ends at a node whose own rows cannot hold.
 */
public final class Conflicts {
  /** Once an infeasible child is found, others are solved up to this many rows and columns. */
  private static final int COMPARED_LINES = 50_000;

  /** One outcome of a node, at a state. */
  private record Place(Node node, int outcome, Future future, boolean whole, double[] state) {}

  private final NodeContext context;
  private final Run run;
  private final List<ConflictSearch.Turn> way = new ArrayList<>();
  private final AffineTable.Scan scan = new AffineTable.Scan();
  private final StochasticProgram program;
  private final Set<String> rows = new LinkedHashSet<>();
  private boolean unfounded;

  public Conflicts(Run run) {
    context = run.engine().context();
    program = run.program();
    this.run = run;
  }

  /** Returns the numerical failure at a visit, with its LP. */
  public Termination failure(String what, Visit visit) {
    int k = visit.result().position();
    Branch branch = visit.branch;
    Place place =
        new Place(
            branch.id() < 0 ? program.root() : branch.nodes()[k],
            branch.numbers()[k],
            branch.future(),
            branch.whole(),
            visit.state);
    return Termination.of(
        Status.NUMERICAL_FAILURE,
        Diagnoses.failure(
            what, program.stage(branch.stage()), visit.scenario(k), withCuts(place, true)));
  }

  /** Returns why the root is infeasible, or a failure if no node bears its cuts out. */
  public Termination infeasibility(Visit root) {
    Diagnosis diagnosis = trace(root);
    return diagnosis != null
        ? Termination.of(Status.INFEASIBLE, diagnosis)
        : failure("rounding errors made a feasibility cut invalid", root);
  }

  private @Nullable Diagnosis trace(Visit root) {
    LpSolver solver = context.solvers().borrow();
    try {
      Place place = new Place(program.root(), 0, root.branch.future(), false, new double[0]);
      while (true) {
        enter(place.node, place.outcome);
        Place child = blame(place, solver);
        if (child == null && unfounded) {
          return null;
        }
        if (child == null) {
          Diagnosis traced =
              Diagnoses.infeasible(
                  program.stage(way.size() - 1),
                  way.stream().map(turn -> Diagnoses.step(turn.node(), turn.outcome())).toList(),
                  List.copyOf(rows),
                  withCuts(place, false));
          // A node that is solved with its subtree has been traced beyond the state.
          return place.whole
              ? traced
              : new ConflictSearch(run, solver).narrow(traced, way, place.state);
        }
        place = child;
      }
    } finally {
      context.solvers().giveBack(solver);
    }
  }

  /** Notes a node's rows in the conflict, and returns the child that has the rest, if any. */
  private @Nullable Place blame(Place place, LpSolver plain) {
    LpSolver solver = TangentSolver.forFeasibility(plain, block(place).curves);
    unfounded = false;
    Subtree tree = subtree(place);
    LinearProgram lp = withCuts(place, false);
    int ownRows = block(place).rows();
    int crossed = Elastic.crossedColumn(lp);
    if (crossed >= 0) {
      if (tree != null) {
        enter(tree.blame(crossed, rows));
      } else {
        rows.add("the bounds of " + lp.columnName(crossed));
      }
      return null;
    }
    // Stretching cuts alone keeps the node's own rows true, so the state is one that it can reach.
    boolean ownRowsHold = violation(Elastic.of(lp, ownRows), solver) < Double.POSITIVE_INFINITY;
    if (!ownRowsHold) {
      double own =
          violation(Elastic.of(block(place).toLinearProgram(place.state, 0).build()), solver);
      unfounded = !(own > 0 && Double.isFinite(own));
      if (unfounded) {
        return null;
      }
    }
    BitSet involved = SmallConflict.marked(solver.duals(), ownRows);
    if (tree != null) {
      enter(tree.blame(involved, rows));
      return null;
    }
    for (Constraint constraint : program.stage(place.node.stage()).constraints()) {
      if (involved.get(constraint.index())) {
        rows.add(constraint.name());
      }
    }
    // If this ends the trace, only cuts are to blame. At the root it may be the integers instead.
    unfounded = ownRowsHold && !program.stage(place.node.stage()).hasIntegers();
    double[] primal = solver.primal();
    return ownRowsHold
        ? infeasibleChild(
            place,
            Arrays.stream(block(place).outgoing).mapToDouble(j -> primal[j]).toArray(),
            plain)
        : null;
  }

  private void enter(List<Subtree.Member> path) {
    path.subList(1, path.size()).forEach(member -> enter(member.node, member.outcome));
  }

  private void enter(Node node, int outcome) {
    way.add(new ConflictSearch.Turn(node, outcome));
  }

  /**
   * Returns the child that is furthest from feasible, whose scenario is likeliest to fail alone.
   */
  private @Nullable Place infeasibleChild(Place parent, double[] state, LpSolver solver) {
    Place worst = null;
    double most = Tolerances.FEASIBILITY_CUT;
    int compared = 0;
    // Each block goes through the children again.
    Iterator<Transition> arcs = Iterators.cycle(parent.node.transitions());
    Node node = parent.node;
    for (Group group : parent.future.groups()) {
      boolean violated =
          context.cuts().feasibility(group).valueAt(state, scan) > Tolerances.FEASIBILITY_CUT;
      for (Branch branch : group.branches()) {
        for (int number : branch.numbers()) {
          node = number == 0 ? arcs.next().target() : node;
          if (violated && (worst == null || compared < COMPARED_LINES)) {
            Place child = new Place(node, number, branch.future(), branch.whole(), state);
            LinearProgram elastic = Elastic.of(withCuts(child, false));
            double own =
                violation(elastic, TangentSolver.forFeasibility(solver, block(child).curves));
            compared += worst == null ? 0 : elastic.rowCount() + elastic.columnCount();
            if (own > most) {
              worst = child;
              most = own;
            }
          }
        }
      }
    }
    return worst;
  }

  private double violation(LinearProgram elastic, LpSolver solver) {
    return LooseLimits.solve(elastic, solver, () -> solver.solve(LpMethod.SIMPLEX, () -> false))
            == LpStatus.OPTIMAL
        ? solver.objective()
        : Double.POSITIVE_INFINITY;
  }

  private @Nullable Subtree subtree(Place place) {
    return place.whole
        ? new Subtree(context.scaled(), place.node, place.node.outcome(place.outcome), true)
        : null;
  }

  private Block block(Place place) {
    Subtree tree = subtree(place);
    return tree != null
        ? tree.block()
        : context.scaled().block(place.node.stage(), place.node.outcome(place.outcome));
  }

  /** Returns a node's LP with names, its feasibility cuts and perhaps its optimality cuts. */
  private LinearProgram withCuts(Place place, boolean optimalityToo) {
    Block block = block(place);
    LinearProgram.Builder lp = block.toLinearProgram(place.state, 1);
    for (int g = 0; g < place.future.groups().length; g++) {
      Group group = place.future.groups()[g];
      addRows(lp, block, context.cuts().feasibility(group), -1);
      if (optimalityToo && context.cuts().optimality(group).size() > 0) {
        addRows(
            lp,
            block,
            context.cuts().optimality(group),
            lp.addColumn(
                place.future.weights()[g], Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
      }
    }
    Subtree tree = subtree(place);
    Stage stage = program.stage(place.node.stage());
    return tree != null
        ? lp.names(tree.columnNames(), tree.rowNames()).build()
        : lp.names(
                Lists.transform(stage.variables(), Variable::name),
                Lists.transform(stage.constraints(), Constraint::name))
            .build();
  }

  private static void addRows(
      LinearProgram.Builder lp, Block block, CutList cuts, int valueColumn) {
    for (int position = 0; position < cuts.size(); position++) {
      cuts.get(position).addRowTo(lp, block.outgoing, valueColumn);
    }
  }
}
