package org.coppice.benders.integer;

import java.util.List;
import java.util.function.Consumer;
import org.coppice.benders.integer.race.Race;
import org.coppice.benders.integer.race.SmallEquivalents;
import org.coppice.benders.method.Equivalent;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.RootSolution;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** The deterministic equivalents that run beside an integer solve, or take it over. */
public final class Equivalents {
  private final Run run;
  private final Relaxation relaxation;
  private final Equivalent equivalent;
  private @Nullable Race race;

  Equivalents(Run run, Relaxation relaxation) {
    this.run = run;
    this.relaxation = relaxation;
    equivalent = new Equivalent(run);
  }

  /** Gives a search the help of the equivalent, and of those of samples, as far as they can run. */
  void accompany(IntegerRoot root, Consumer<RootSolution> price) {
    Consumer<double[]> pricer = primal -> root.offer(primal, price);
    if (Race.suits(run.engine().job())) {
      race =
          new Race(run, equivalent, pricer, List.of(run.engine().workers(), relaxation.workers()));
      relaxation.paceBy(race::keepPace);
      root.atEachStep(race::keepPace);
    }
    if (SmallEquivalents.suits(run)) {
      SmallEquivalents samples = new SmallEquivalents(run, pricer);
      root.atEachStep(bound -> samples.searchIfDue());
    }
  }

  /**
   * Leaves the solve to the equivalent, which may have been running all along. A limit that comes
   * first is left to the next method, which can still find a point.
   *
   * @param untrained whether the policy still needs a few cuts first
   */
  public Termination handOver(boolean untrained) {
    Termination infeasible = untrained ? relaxation.warmUp() : null;
    if (infeasible != null) {
      return infeasible;
    }
    Termination end =
        race != null ? race.await() : relaxation.hasReachedLimit() ? null : equivalent.solve();
    if (end == null
        || (end.status() == Status.ITERATION_LIMIT && run.bounds().rootPrimal() == null)) {
      throw new GiveUp("a limit was reached before the equivalent was solved");
    }
    return end;
  }

  /** Returns how a solve ends once all that has been found beside its method is taken in. */
  public Termination conclude(Termination end) {
    return race != null ? race.conclude(end) : end;
  }

  /** Returns the equivalent's decisions, if they are the best. */
  public @Nullable NodeSolution solution() {
    return equivalent.solution();
  }

  void close() {
    if (race != null) {
      race.close();
    }
  }
}
