/** Finds the paths, periods and series in a CSV file. */
package org.coppice.fit.csv;
