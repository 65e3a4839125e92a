/** One solve of a deterministic equivalent, which decomposition also runs beside its own. */
package org.coppice.extensive.tree;
