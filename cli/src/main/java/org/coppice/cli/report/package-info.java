/** Self-contained HTML pages of text, tables and charts. */
package org.coppice.cli.report;
