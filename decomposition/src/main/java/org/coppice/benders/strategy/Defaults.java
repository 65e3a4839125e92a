package org.coppice.benders.strategy;

/** The defaults that the engine refines by what it sees. As enums, they survive serialization. */
final class Defaults {
  private Defaults() {}

  enum Width implements TrialPoints {
    AUTOMATIC;

    @Override
    public int width(int passes, int previous, double usefulShare) {
      double growth = usefulShare < 0.05 ? 4 : usefulShare < 0.3 ? 1.5 : 1;
      return (int) Math.max(growth * previous, 2);
    }
  }

  enum Steps implements Regularization {
    AUTOMATIC;

    @Override
    public Regularization.Rule start() {
      return Regularization.inOut().start();
    }
  }

  enum Aggregation implements CutAggregation {
    AUTOMATIC;

    @Override
    public int groups(int stage, int outcomes) {
      return 32;
    }
  }
}
