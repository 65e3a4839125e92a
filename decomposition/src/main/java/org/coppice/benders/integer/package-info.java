/** The main loop's parts for programs with integer variables: branch-and-cut and SDDiP. */
package org.coppice.benders.integer;
