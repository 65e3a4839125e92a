/** How results are shown: numbers, tables, and self-contained HTML pages with charts. */
package org.coppice.cli.report;
