package org.coppice.benders.method;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/** The lower bound as it stood at earlier amounts of work. */
final class BoundHistory {
  /** Entries are this factor of work apart. */
  private static final double SPACING = 1.05;

  private final DoubleArrayList works = new DoubleArrayList();
  private final DoubleArrayList bounds = new DoubleArrayList();

  void record(double work, double bound) {
    if (works.isEmpty() || work > SPACING * works.topDouble()) {
      works.add(work);
      bounds.add(bound);
    }
  }

  /** Returns the last bound recorded by some amount of work; minus infinity if none. */
  double at(double work) {
    int position = works.size() - 1;
    while (position >= 0 && works.getDouble(position) > work) {
      position--;
    }
    return position < 0 ? Double.NEGATIVE_INFINITY : bounds.getDouble(position);
  }
}
