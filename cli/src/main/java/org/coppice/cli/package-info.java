/** The entry point, and the commands that take any program. */
package org.coppice.cli;
