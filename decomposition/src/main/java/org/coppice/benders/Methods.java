package org.coppice.benders;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.benders.inner.Proof;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.method.Method;
import org.coppice.benders.method.NestedBenders;
import org.coppice.benders.method.Settings;
import org.coppice.benders.partition.PartitionMethod;
import org.coppice.benders.partition.Switches;
import org.coppice.benders.strategy.Technique;
import org.coppice.model.StochasticProgram;

/** Chooses the method that suits a program. */
final class Methods {
  private Methods() {}

  /** Returns the groups in which the method will keep its cuts. */
  static Shape shape(BendersSolver solver, StochasticProgram program, Proof proof) {
    if (proof.leads(program, solver.settings)) {
      return Shape.single(program);
    }
    return !solver.proving && Switches.callForPartitions(program, solver.settings)
        ? Shape.partitioned(program)
        : Shape.of(
            program, solver.aggregation, solver.techniques.contains(Technique.SUBTREE_MERGING));
  }

  static Method choose(StochasticProgram program, Settings settings, Proof proof) {
    boolean proves = proof.applies(program, settings);
    return run -> {
      if (!run.engine().job().layout().shape().isPartitioned(program)) {
        return (proves ? proof : new NestedBenders()).solve(run);
      }
      checkArgument(!proves, "a proof cannot resume a policy that was trained on partitions");
      return PartitionMethod.solve(run);
    };
  }
}
