/**
 * Solution methods: the main loop, its bounds, and when it stops. Start at {@link
 * org.coppice.benders.method.NestedBenders}.
 */
package org.coppice.benders.method;
