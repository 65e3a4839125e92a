/** Programs with integer variables: branch-and-cut, SDDiP, and the choice between them. */
package org.coppice.benders.integer;
