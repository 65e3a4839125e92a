package org.coppice.benders.integer.tender;

import java.io.Serializable;

/**
 * The term of one block in one outcome. It is priced by a search in which it has its own copy of
 * the tenders: a subproblem of dual decomposition (Carøe and Schultz, 1999).
 */
record Searched(int block, int outcome, @Override int[] tenders, @Override int[] directions)
    implements Term, Serializable {}
