package org.coppice.benders;

import org.coppice.benders.inner.Proof;
import org.coppice.benders.method.Method;
import org.coppice.benders.method.NestedBenders;
import org.coppice.benders.method.Settings;
import org.coppice.model.StochasticProgram;

/** Chooses the method that suits a program. */
final class Methods {
  private Methods() {}

  static Method choose(StochasticProgram program, Settings settings, Proof proof) {
    return proof.applies(program, settings) ? proof : new NestedBenders();
  }
}
