/**
 * Cuts for stages with too many outcomes to enumerate. Where only right-hand sides and the incoming
 * state's coefficients are random, a stage's value is convex in the outcome, and every dual
 * solution bounds it for all outcomes. So any partition of the outcomes, with any dual for each
 * cell, gives a valid cut (Jensen's inequality).
 */
package org.coppice.benders.partition;
