/** Linear programs and the back end that solves them. Nothing here knows of stages. */
package org.coppice.lp;
