package org.coppice.benders.method;

import java.util.concurrent.CancellationException;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** The main loop, which every method runs. A {@link Variant} supplies its parts. */
public final class NestedBenders implements Root.Loop {
  private final Run run;
  private final Variant variant;

  private NestedBenders(Run run, Variant variant) {
    this.run = run;
    this.variant = variant;
  }

  /**
   * Solves, raising the run's bounds and reporting its progress on the way. A time limit or a
   * cancellation is a termination like any other, and is not thrown.
   *
   * @throws GiveUp if the variant cannot go on, and another may
   */
  public static Termination solve(Run run, Variant variant) {
    Termination end;
    try {
      variant.start().run();
      end = variant.root().search(new NestedBenders(run, variant));
    } catch (Ended e) {
      end = e.termination();
    } catch (CancellationException e) {
      end = Termination.of(run.clock().status());
    } catch (NodeFailure e) {
      end = new Conflicts(run).failure("an LP could not be solved", e.visit());
    } finally {
      run.clock().reserve(false);
    }
    return end.isLimit() && end.interval() == null
        ? variant.evaluation().evaluate(end.status())
        : end;
  }

  /** Returns the end of a solve whose true bounds have met or crossed; otherwise null. */
  public static @Nullable Termination byBounds(Run run, RootSolution root) {
    if (run.bounds().contradict()) {
      return new Conflicts(run)
          .failure(
              "rounding errors made a cut invalid, or one of your own is wrong,", root.visit());
    }
    return run.bounds().proveOptimality() ? Termination.of(Status.OPTIMAL) : null;
  }

  @Override
  public PassResult pass(RootSolution proposal) {
    PassResult pass = variant.passes().run(proposal);
    run.bounds().offerUpper(pass);
    return pass;
  }

  @Override
  public @Nullable Termination endIteration(PassResult pass, RootSolution next) {
    run.progress().report(pass.isExact(), pass.estimate());
    if (!next.isFeasible()) {
      return null;
    }
    Termination end = byBounds(run, next);
    end = end != null ? end : variant.stopping().check(pass, next);
    Status limit = end == null ? run.progress().limitReached() : null;
    return limit == null ? end : Termination.of(limit);
  }
}
