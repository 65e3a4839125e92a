/** The states that can occur, and cuts that hold on a part of them only. */
package org.coppice.benders.integer.space;
