package org.coppice.benders;

import org.coppice.benders.method.Method;
import org.coppice.benders.method.NestedBenders;
import org.coppice.model.StochasticProgram;

/** Chooses the method that suits a program. */
final class Methods {
  private Methods() {}

  static Method choose(StochasticProgram program) {
    return new NestedBenders();
  }
}
