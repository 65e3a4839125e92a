/**
 * SMPS and MPS. Reading goes from {@code Cards} through the core, time and stoch parsers to a
 * program; {@code SmpsParser} shows the whole way.
 */
package org.coppice.io.smps;
