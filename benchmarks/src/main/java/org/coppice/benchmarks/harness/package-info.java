/** Runs lists of instances under several configurations, each in a process of its own. */
@NullMarked
package org.coppice.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
