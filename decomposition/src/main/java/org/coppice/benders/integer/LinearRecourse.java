package org.coppice.benders.integer;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Set;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.SearchFailure;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Run;
import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.Variable;
import org.coppice.solver.Status;

/**
 * Later stages without integer variables. With the first stage's integers fixed the program is
 * linear, so nested Benders solves it, or stops once it is shown to be worse than the best so far.
 */
final class LinearRecourse implements Recourse {
  private final Run run;
  private final Relaxation relaxation;
  private final Set<Outcome> examined = new HashSet<>();

  LinearRecourse(Run run, Relaxation relaxation) {
    this.run = run;
    this.relaxation = relaxation;
  }

  @Override
  public boolean examine(Candidate candidate) {
    Stage first = run.program().stage(0);
    Outcome.Builder fixed = Outcome.builder();
    for (Variable variable : first.variables()) {
      if (first.isInteger(variable)) {
        fixed.fix(variable, candidate.primal()[variable.index()]);
      }
    }
    Outcome restriction = fixed.build();
    if (!examined.add(restriction)) {
      return false;
    }
    Bounds best = run.bounds();
    Relaxation.Solved solved = relaxation.solve(restriction, own -> own.lower() >= best.upper());
    Bounds own = solved.bounds();
    if (Double.isFinite(own.upper()) && !own.contradict()) {
      best.offerUpper(own.upper(), requireNonNull(own.rootPrimal()), own.plans());
    }
    relaxation.checkLimits();
    Status status = solved.end().status();
    if (status != Status.OPTIMAL && status != Status.INFEASIBLE && own.lower() < best.upper()) {
      throw new SearchFailure("the later stages could not be solved exactly");
    }
    return true;
  }

  @Override
  public int diveInterval() {
    return 500;
  }
}
