package org.coppice.benders.cuts;

import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.strategy.AffineCut;
import org.coppice.benders.strategy.PoolSelection;

/** One group's pool, as a {@link PoolSelection} sees it: in the program's units. */
public abstract class PoolView implements PoolSelection.Pool {
  private final CutList cuts;
  private final StateUnits units;
  private final AffineTable.Scan scan = new AffineTable.Scan();

  protected PoolView(CutList cuts, StateUnits units) {
    this.cuts = cuts;
    this.units = units;
  }

  protected abstract List<double[]> scaledStates();

  @Override
  public boolean minimizes() {
    return units.costUnit() > 0;
  }

  @Override
  public List<AffineCut> cuts() {
    return IntStream.range(0, cuts.poolSize())
        .mapToObj(member -> units.unscale(cuts.get(cuts.positionOf(member))))
        .toList();
  }

  @Override
  public List<double[]> trialStates() {
    return scaledStates().stream().map(units::unscale).toList();
  }

  @Override
  public int tightestAt(double[] state) {
    cuts.valueAt(units.scale(state), scan);
    return scan.best;
  }
}
