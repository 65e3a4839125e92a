/** The parallel job that solves integer nodes and their Lagrangian duals. */
package org.coppice.benders.integer.work;
