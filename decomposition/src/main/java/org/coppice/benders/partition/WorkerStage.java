package org.coppice.benders.partition;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.function.Supplier;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.NodeContext;
import org.coppice.internal.Block;
import org.coppice.internal.Risk;
import org.coppice.model.Node;
import org.coppice.model.RiskMeasure;
import org.jspecify.annotations.Nullable;

/** All that a worker keeps for one stage: its LP's data, the cuts on its future, and its duals. */
final class WorkerStage implements AutoCloseable {
  final RandomRows rows;
  final NodeContext context;

  /** The measure that weighs the stage's outcomes; null for the expectation. */
  final @Nullable Risk risk;

  private final Layout layout;
  private final Node node;
  private final Supplier<ReducedStage> reduced;
  private FutureCuts future;
  private DualPool duals;

  /** Starts a stage whose future costs at least {@code floor}. */
  WorkerStage(NodeContext context, Layout layout, Node node, double floor) {
    this.context = context;
    this.layout = layout;
    this.node = node;
    rows = new RandomRows(context.scaled(), node);
    Node parent = context.scaled().program().nodes().get(node.index() - 1);
    RiskMeasure measure = layout.futureOf(parent).groups()[0].risk();
    risk = measure.equals(RiskMeasure.expectation()) ? null : Risk.of(context.scaled(), measure);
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
