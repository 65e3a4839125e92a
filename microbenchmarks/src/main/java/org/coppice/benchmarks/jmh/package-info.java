/** Measurements inside one warm JVM. */
@NullMarked
package org.coppice.benchmarks.jmh;

import org.jspecify.annotations.NullMarked;
