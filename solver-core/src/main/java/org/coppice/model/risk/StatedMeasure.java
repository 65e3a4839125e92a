package org.coppice.model.risk;

import java.util.stream.DoubleStream;

/** A built-in measure of one node that trying it out could not tell from all others. */
public interface StatedMeasure {
  /** Returns the numbers that define it. */
  DoubleStream numbers();
}
