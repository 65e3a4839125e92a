/** What all solvers share: their interface, their options and their results. */
package org.coppice.solver;
