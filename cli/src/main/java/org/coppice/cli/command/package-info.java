/** What the commands share: options, the console, exit codes and plain-text layout. */
package org.coppice.cli.command;
