/** The deterministic equivalent beside a decomposition, where neither is known to be the better. */
package org.coppice.benders.integer.race;
