/** Seeded generators of programs of any size, on the public API alone. */
@NullMarked
package org.coppice.benchmarks.models;

import org.jspecify.annotations.NullMarked;
