/**
 * The algorithm: passes that send states down and cuts up. Start at {@link
 * org.coppice.benders.pass.Engine}.
 */
package org.coppice.benders.pass;
