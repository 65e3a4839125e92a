package org.coppice.lp;

import java.io.Serializable;
import org.coppice.highs.Highs;

/** A source of LP solvers. */
@FunctionalInterface
public interface LpBackend extends Serializable {
  /** Returns a new solver, which the caller closes. */
  LpSolver open();

  /** Returns HiGHS, the default. */
  static LpBackend highs() {
    return HighsBackend.INSTANCE;
  }

  /** Returns the version of the HiGHS library in use, loading it if need be. */
  static String highsVersion() {
    return Highs.version();
  }
}
