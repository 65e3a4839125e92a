package org.coppice.benders.node;

import java.util.function.BooleanSupplier;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.presolve.Presolve;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.internal.ScaledProgram;

/**
 * What all node LPs of one process have in common.
 *
 * @param solvers lends LP solvers
 * @param stop says when to give up
 */
public record NodeContext(
    ScaledProgram scaled,
    Presolve presolve,
    CutStore cuts,
    CutSelection selection,
    boolean warmStarts,
    SolverPool solvers,
    BooleanSupplier stop) {}
