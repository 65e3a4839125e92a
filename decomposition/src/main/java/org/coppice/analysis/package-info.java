/** Statistics on programs and policies: simulation, sample averages, the value of uncertainty. */
package org.coppice.analysis;
