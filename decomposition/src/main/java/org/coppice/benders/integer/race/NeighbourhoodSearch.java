package org.coppice.benders.integer.race;

import java.util.function.BooleanSupplier;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.coppice.internal.Tolerances;
import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * A search of the equivalent around the optimum of its relaxation, after Berthold's RENS (2014):
 * the first stage's integer variables that are whole there stay as they are.
 */
final class NeighbourhoodSearch implements AutoCloseable {
  private final StochasticProgram program;
  private final Function<StochasticProgram, Rival> starter;
  private final DoublePredicate hopeless;

  /** First the relaxation's solve, then the search. Null before and after. */
  private @Nullable Rival solve;

  private boolean centred;
  private boolean over;
  private long granted;

  /**
   * Prepares a search.
   *
   * @param starter starts the solve of a program's equivalent
   * @param hopeless whether a bound, in the program's units, leaves nothing worth finding
   */
  NeighbourhoodSearch(
      StochasticProgram program,
      Function<StochasticProgram, Rival> starter,
      DoublePredicate hopeless) {
    this.program = program;
    this.starter = starter;
    this.hopeless = hopeless;
  }

  /** Returns whether it has nothing more to offer. */
  boolean isOver() {
    return over;
  }

  /** Returns the best first stage that some more work finds, if any. */
  Rival.@Nullable Point search(long work, BooleanSupplier stop) {
    solve = solve != null ? solve : starter.apply(program.relaxed());
    granted += work;
    Rival.News news = solve.until(granted, stop);
    Result result = news.result();
    if (centred) {
      if (result != null || hopeless.test(news.bound())) {
        close();
      }
      return news.point();
    }
    if (result != null) {
      Outcome fixed = result.status() == Status.OPTIMAL ? wholeValues(result) : Outcome.none();
      close();
      if (fixed.size() > 0) {
        solve = starter.apply(program.withFirstStage(fixed));
        centred = true;
        over = false;
        granted -= news.work();
      }
    }
    return null;
  }

  /** Ends the search, and returns its best first stage. That depends on the machine's speed. */
  Rival.@Nullable Point stop() {
    Rival.Point best = centred && solve != null ? Rival.Point.ofAny(solve.stop()) : null;
    close();
    return best;
  }

  private Outcome wholeValues(Result relaxed) {
    Stage first = program.stage(0);
    double[] values = Rival.Point.of(relaxed).values();
    Outcome.Builder fixed = Outcome.builder();
    for (Variable variable : first.variables()) {
      double whole = Math.rint(values[variable.index()]);
      if (first.isInteger(variable)
          && Math.abs(values[variable.index()] - whole) <= Tolerances.INTEGRALITY) {
        fixed.fix(variable, whole);
      }
    }
    return fixed.build();
  }

  @Override
  public void close() {
    over = true;
    if (solve != null) {
      solve.close();
      solve = null;
    }
  }
}
