/** Who shares cuts with whom: a program's graph, folded into futures, groups and branches. */
package org.coppice.benders.layout;
