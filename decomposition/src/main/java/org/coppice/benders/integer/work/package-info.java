/** The oracle of integer nodes, and what workers do for it: searches and Lagrangian duals. */
package org.coppice.benders.integer.work;
