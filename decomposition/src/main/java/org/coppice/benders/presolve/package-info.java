/** Finds the columns and rows of a stage that its LP can do without. */
package org.coppice.benders.presolve;
