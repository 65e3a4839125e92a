/** Other people's solvers, each driven as a competent user of it would, to race Coppice against. */
@NullMarked
package org.coppice.benchmarks.peers;

import org.jspecify.annotations.NullMarked;
