/** How all of Coppice reads and writes files. Shared among its modules; not part of the API. */
package org.coppice.io.files;
