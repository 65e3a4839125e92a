/** Seeded samples of a program: smaller programs, and paths to simulate. */
package org.coppice.sampling;
