/** The commands for workshops, and how their results are shown. */
package org.coppice.cli.workshop;
