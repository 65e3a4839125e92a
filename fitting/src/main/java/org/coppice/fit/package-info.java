/**
 * From data to a program. A {@link org.coppice.fit.History} gives a {@link org.coppice.fit.Fit},
 * whose {@link org.coppice.fit.Feed} adds it to the stages and replays other histories on them.
 */
package org.coppice.fit;
