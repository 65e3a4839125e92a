/** How a baseline takes its arguments from the harness, and answers it. */
@NullMarked
package org.coppice.benchmarks.protocol;

import org.jspecify.annotations.NullMarked;
