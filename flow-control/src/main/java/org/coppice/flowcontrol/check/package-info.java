/** Solutions of the one-machine, one-part problem in continuous time, which use no LP. */
package org.coppice.flowcontrol.check;
