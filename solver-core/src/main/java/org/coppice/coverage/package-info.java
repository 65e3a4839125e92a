/** What the writer and the checker of certificates must agree on. Not public API. */
package org.coppice.coverage;
