package org.coppice.benders.cuts;

import org.coppice.benders.strategy.PoolSelection;

/** What a {@link PoolSelection} is told of a pool, to say whether it is due. */
public record PoolGrowth(
    @Override int stage,
    @Override int cutCount,
    @Override int newCutCount,
    @Override int passes,
    @Override boolean suggestion)
    implements PoolSelection.Growth {}
