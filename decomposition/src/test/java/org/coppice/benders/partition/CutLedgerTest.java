package org.coppice.benders.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;

class CutLedgerTest {
  private final StochasticProgram program = SwitchPrograms.of(0, true);
  private final Layout layout = new Layout(program, Shape.partitioned(program), true);
  private final CutStore store = new CutStore(layout);
  private final List<Group> groups =
      IntStream.range(0, 2)
          .mapToObj(t -> layout.futureOf(program.nodes().get(t)).groups()[0])
          .toList();

  /** The intercepts of the cuts as a worker would hold them. */
  private List<Double> told = new ArrayList<>();

  private void hear(StageUpdate news) {
    if (news instanceof StageUpdate.NewCut added) {
      told.add(added.cut().intercept());
    } else if (news instanceof StageUpdate.KeptCuts kept) {
      told = new ArrayList<>(Arrays.stream(kept.members()).mapToObj(told::get).toList());
    }
  }

  /** Adds the cut with intercept -p in pass p, and goes on using that of pass 1. */
  private List<Double> after(int passes, long mostCoefficients) {
    CutLedger ledger =
        new CutLedger(
            new CutPools(
                new ScaledProgram(program, Scaling.of(program), ScaledProgram.Form.ORIGINAL),
                store,
                PoolSelection.levelOne()),
            groups,
            this::hear,
            mostCoefficients);
    for (int pass = 0; pass < passes; pass++) {
      ledger.add(2, 0, new Cut(-pass, new double[1], false));
      ledger.markUsed(2, pass == 0 ? new int[0] : new int[] {told.indexOf(-1.0)});
      ledger.endPass(stage -> List.of());
      store.optimality(groups.get(1)).valueAt(new double[1], new AffineTable.Scan());
    }
    assertThat(store.pooled().stream().map(entry -> entry.cut().intercept())).isEqualTo(told);
    return told;
  }

  @Test
  void keepsTheCutsThatAreYoungOrInUse() {
    assertThat(after(20, 1000)).containsExactly(-1.0, -15.0, -16.0, -17.0, -18.0, -19.0);
    assertThat(store.optimality(groups.get(1)).valueAt(new double[1], new AffineTable.Scan()))
        .isEqualTo(-1);
    assertThat(store.since(0)).noneMatch(entry -> entry.cut().intercept() == -7);
  }

  @Test
  void keepsTheLatestUsedWhenMemoryIsShort() {
    assertThat(after(20, 3 * 2 * groups.size())).containsExactly(-1.0, -18.0, -19.0);
  }
}
