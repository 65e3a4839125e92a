/** Small tools that several modules need, and that know nothing of programs. Not public API. */
package org.coppice.support;
