/** What the readers and writers of all formats share. */
package org.coppice.io.common;
