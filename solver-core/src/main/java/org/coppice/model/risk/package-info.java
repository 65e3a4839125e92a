/** What the checker of certificates must know of the built-in risk measures. Not public API. */
package org.coppice.model.risk;
