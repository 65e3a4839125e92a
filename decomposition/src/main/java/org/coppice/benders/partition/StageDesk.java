package org.coppice.benders.partition;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.function.Supplier;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.NodeContext;
import org.coppice.internal.Block;
import org.coppice.model.Node;
import org.jspecify.annotations.Nullable;

/** All that a worker keeps for one stage: its LP's data, the cuts on its future, and its duals. */
final class StageDesk implements AutoCloseable {
  final RandomRows rows;
  final NodeContext context;
  private final Layout layout;
  private final Node node;
  private final Supplier<ReducedStage> reduced;
  private FutureCuts future;
  private DualPool duals;

  /** Starts a stage whose future costs at least {@code floor}. */
  StageDesk(NodeContext context, Layout layout, Node node, double floor) {
    this.context = context;
    this.layout = layout;
    this.node = node;
    rows = new RandomRows(context.scaled(), node);
    Block block = rows.base;
    double weight = Arrays.stream(layout.futureOf(node).weights()).findFirst().orElse(1);
    reduced = Suppliers.memoize(() -> new ReducedStage(block, weight, floor));
    future = new FutureCuts(new UsualState(new int[0], new double[block.outgoing.length]), floor);
    duals = new DualPool(new double[block.incoming], rows.count());
  }

  FutureCuts future() {
    return future;
  }

  DualPool duals() {
    return duals;
  }

  /** Forgets the duals, and takes the state in which the stage is usually entered. */
  void setIncoming(UsualState usual) {
    duals.close();
    duals = new DualPool(usual.origin(), rows.count());
  }

  /** Forgets the cuts, and takes the state in which the stage is usually left. */
  void setOutgoing(UsualState usual) {
    future.close();
    future = new FutureCuts(usual, future.floor);
  }

  /** Returns null if the stage is too large for a tableau, or only the back end may pivot. */
  @Nullable TableauLp newTableauLp() {
    return context.solvers().pivots() && ReducedStage.isSmallEnough(rows.base)
        ? new TableauLp(reduced.get(), rows, future)
        : null;
  }

  GeneralLp newGeneralLp() {
    return new GeneralLp(context, layout, node, rows, future);
  }

  @Override
  public void close() {
    future.close();
    duals.close();
  }
}
