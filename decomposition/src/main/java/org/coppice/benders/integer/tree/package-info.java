/** Branch-and-bound on the problem of one node. */
package org.coppice.benders.integer.tree;
