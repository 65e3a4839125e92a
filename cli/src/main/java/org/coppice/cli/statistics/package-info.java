/** The {@code analyze} and {@code saa} commands. */
package org.coppice.cli.statistics;
