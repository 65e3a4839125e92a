/** MSPFormat, the format of MSPLib: a problem file, and a lattice of the random values. */
package org.coppice.io.msp;
