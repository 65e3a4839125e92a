/**
 * Two true bounds without enumerating the tree, and on cycles: cuts from below, and inner
 * approximations from above. {@code docs/proofs.md} gives the method.
 */
package org.coppice.benders.inner;
