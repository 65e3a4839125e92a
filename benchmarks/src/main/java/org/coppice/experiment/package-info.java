/** Comparisons of solver settings and plug-ins, over instances and seeds. */
package org.coppice.experiment;
