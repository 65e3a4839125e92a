/** Workshops with unreliable machines, their files, and the stochastic programs they define. */
package org.coppice.flowcontrol;
