package org.coppice.checker;

import java.util.Optional;
import org.coppice.solver.Status;

/**
 * What the records of a certificate have shown, in the minimising form.
 *
 * @param statedStatus how the solve says that it ended, which proves nothing
 * @param cost is at most the cost of any feasible policy
 * @param zero is at most zero if there is a feasible policy
 * @param planCost is at least the cost of the plan, and infinite without one
 * @param violation the largest of the plan, if there is one
 */
record Evidence(
    Status statedStatus,
    LowerBound cost,
    LowerBound zero,
    double planCost,
    Optional<Verdict.Violation> violation) {}
