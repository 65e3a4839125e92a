/** Trained cuts: storing them, and deciding by them. */
package org.coppice.benders.policy;
