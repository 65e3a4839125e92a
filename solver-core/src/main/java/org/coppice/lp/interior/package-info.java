/** HiGHS's interior point method without crossover. Not API: it may change in any release. */
package org.coppice.lp.interior;
