/** The {@code simulate} command. */
package org.coppice.cli.simulate;
