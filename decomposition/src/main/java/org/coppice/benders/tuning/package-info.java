/** The numbers that trade one kind of work for another, each with its reason. */
package org.coppice.benders.tuning;
