/** The {@code solve} and {@code compare} commands. */
package org.coppice.cli.solve;
