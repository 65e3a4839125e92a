/** Tables and JSON that several commands print. */
package org.coppice.cli.output;
