/** Passes, which send states down and cuts up. Start at {@link org.coppice.benders.pass.Passes}. */
package org.coppice.benders.pass;
