/** The entry point. Each command lives in a package below this one. */
package org.coppice.cli;
