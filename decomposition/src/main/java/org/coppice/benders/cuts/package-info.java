/** Cuts, and the pools that hold them. */
package org.coppice.benders.cuts;
