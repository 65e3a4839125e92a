/** Reading and writing programs as SMPS, MPS and StochOptFormat. */
package org.coppice.io;
