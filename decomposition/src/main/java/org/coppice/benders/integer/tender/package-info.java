/**
 * Two stages with integer recourse, searched over tenders: the few sums of the state through which
 * each block of the second stage sees the first.
 */
package org.coppice.benders.integer.tender;
