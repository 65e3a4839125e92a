/** The parts of {@link org.coppice.io.Replay}: what observations mean, and which node they find. */
package org.coppice.io.replay;
