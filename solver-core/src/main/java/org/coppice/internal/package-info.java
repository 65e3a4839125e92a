/** Machinery that both solvers use. Not API: it may change in any release. */
package org.coppice.internal;
