/** One MPS file for each scenario, as mpi-sppy and Antares Xpansion write them. */
package org.coppice.io.scenarios;
