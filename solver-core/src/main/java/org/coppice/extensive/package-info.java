/** The deterministic equivalent: the whole scenario tree as one linear program. */
package org.coppice.extensive;
