/** What to hold and what to produce: hedging points, value functions and feedback policies. */
package org.coppice.flowcontrol.policy;
