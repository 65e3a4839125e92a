/**
 * Nested Benders decomposition and the policies it trains. Start at {@link
 * org.coppice.benders.BendersSolver}.
 */
package org.coppice.benders;
