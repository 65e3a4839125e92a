/** The extension points of nested Benders decomposition. Each has one or two methods. */
package org.coppice.benders.strategy;
