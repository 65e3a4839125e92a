/** Options that several commands share. */
package org.coppice.cli.options;
