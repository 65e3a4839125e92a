/**
 * StochOptFormat. A policy graph is laid out in stages, and the subproblems of each stage are
 * merged into one template; {@code SofParser} shows the whole way.
 */
package org.coppice.io.sof;
