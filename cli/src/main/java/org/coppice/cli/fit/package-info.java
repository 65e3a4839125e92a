/** The command {@code fit}. */
package org.coppice.cli.fit;
