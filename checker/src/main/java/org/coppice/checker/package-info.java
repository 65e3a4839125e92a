/**
 * Derives the bounds of a solve again, from its certificate and the program's own numbers. Start at
 * {@link org.coppice.checker.Verifier}.
 *
 * <p>The argument fixes any feasible policy, and shows stage by stage, from the last, that its
 * costs are no lower than the cuts say. All of it is in the minimising form. To audit it, read:
 *
 * <ol>
 *   <li>{@code Rounding}, {@code Interval} and {@code Sum}: the arithmetic;
 *   <li>{@code Template}, {@code Children} and {@code Measure}: what the program means;
 *   <li>{@code Propagation} and {@code Domain}: where the variables of a feasible policy lie;
 *   <li>{@code Lagrangian} and {@code Cuts}: the bound that multipliers prove;
 *   <li>{@code Plan}: the bound that decisions attain;
 *   <li>{@code Judge}: the status.
 * </ol>
 */
package org.coppice.checker;
