/** Small programs that show the API. Each is one file, and runs by itself. */
package org.coppice.examples;
