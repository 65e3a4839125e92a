package org.coppice.lp;

class HighsBackendTest extends LpBackendConformance {
  @Override
  LpBackend backend() {
    return LpBackend.highs();
  }

  @Override
  boolean promisesRates(LpMethod method) {
    return method == LpMethod.WARM_SIMPLEX;
  }
}
