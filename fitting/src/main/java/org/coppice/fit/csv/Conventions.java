package org.coppice.fit.csv;

import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. What is null must be found from its cells.
 *
 * @param pathLength 0 unless the paths are to be cut without regard to the calendar
 */
public record Conventions(
    @Nullable Character decimalMark, @Nullable Boolean dayFirst, int pathLength) {}
