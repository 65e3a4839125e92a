package org.coppice.benders.strategy;

import java.util.BitSet;
import java.util.List;
import org.coppice.sampling.Step;

/** Defaults that must still be recognised after serialization, as enums are. */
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

  enum Order implements Sequencing {
    FAST_FORWARD_FAST_BACK;

    @Override
    public Direction next(Direction last, boolean hasNewCuts) {
      return last;
    }
  }

  enum Sampling implements PathSampling {
    MONTE_CARLO;

    @Override
    public double[] weights(Successors successors) {
      return successors.probabilities();
    }
  }

  enum Generation implements CutGeneration {
    BENDERS;

    @Override
    public List<AffineCut> cuts(TrialState trial) {
      return List.of(trial.bendersCut());
    }
  }

  enum Pools implements PoolSelection {
    LEVEL_ONE;

    @Override
    public BitSet keep(Pool pool) {
      return pool.tightest();
    }
  }

  record Scheduled(PoolSelection selection, Schedule schedule) implements PoolSelection {
    @Override
    public BitSet keep(Pool pool) {
      return selection.keep(pool);
    }

    @Override
    public boolean isDue(Growth growth) {
      return schedule.isDue(growth);
    }
  }

  enum Steps implements Regularization {
    AUTOMATIC;

    @Override
    public Regularization.Rule start() {
      return Step::suggestion;
    }
  }

  enum Selection implements CutSelection {
    AUTOMATIC;

    @Override
    public boolean keeps(int idleSolves) {
      return idleSolves < 2;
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
