/** The {@code info} and {@code export} commands, which solve nothing. */
package org.coppice.cli.inspect;
