/**
 * Coppice's own simplex method for small LPs, in C. Every call checks its handle, lengths and
 * indices first, so that a mistake is an exception and never a crash.
 */
package org.coppice.simplex;
