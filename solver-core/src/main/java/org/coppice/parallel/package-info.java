/** Where independent pieces of work run: on local threads, or on a cluster. */
package org.coppice.parallel;
