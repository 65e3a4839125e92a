package org.coppice.benders.integer;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Set;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Run;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.RootSolution;
import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.Variable;
import org.coppice.solver.Status;

/**
 * Later stages without integer variables. With the first stage's integers fixed the program is
 * linear, so nested Benders solves it, or stops once it is shown to be worse than the best so far.
 */
final class LinearRecourse implements Passes {
  private final Run run;
  private final IntegerRoot root;

  /** Whether the integers settle the state of the last stage, so that one pass prices them. */
  private final boolean onePass;

  private final Relaxation relaxation;
  private final Set<Outcome> examined = new HashSet<>();

  LinearRecourse(Run run, IntegerRoot root, Relaxation relaxation) {
    this.root = root;
    onePass = run.program().stages().size() == 2 && root.knowledge.domain(1).isDiscrete();
    this.run = run;
    this.relaxation = relaxation;
  }

  @Override
  public PassResult run(RootSolution candidate) {
    if (onePass) {
      return root.cutByLps(candidate);
    }
    PassResult pass = PassResult.sampled(candidate);
    Stage first = run.program().stage(0);
    Outcome.Builder fixed = Outcome.builder();
    for (Variable variable : first.variables()) {
      if (first.isInteger(variable)) {
        fixed.fix(variable, candidate.primal()[variable.index()]);
      }
    }
    Outcome restriction = fixed.build();
    if (!examined.add(restriction)) {
      return pass;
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
      throw new GiveUp("the later stages could not be solved exactly");
    }
    return pass;
  }
}
