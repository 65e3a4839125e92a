/** SDDP as the textbooks give it, on HiGHS alone: a baseline to measure Coppice against. */
@NullMarked
package org.coppice.benchmarks.textbook;

import org.jspecify.annotations.NullMarked;
