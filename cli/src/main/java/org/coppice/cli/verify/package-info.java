/** The command that checks a certificate. */
package org.coppice.cli.verify;
