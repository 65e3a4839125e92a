package org.coppice.flowcontrol.policy;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.ValueFunction;
import org.coppice.flowcontrol.ValueFunction.Piece;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.WorkshopSolver.Progress;

/** Value iteration over blocks of periods, from the last block to the first. */
final class Recursion {
  private Recursion() {}

  static List<Workshop> split(
      Engine engine, Workshop workshop, int periods, Grid grid, Progress progress) {
    checkArgument(periods >= 1, "a block needs at least one period");
    checkArgument(!workshop.isStationary(), "an infinite horizon is solved whole, not in blocks");
    GridWalk.check(workshop, grid);
    int total = (workshop.periods() - 1) / periods;
    List<Workshop> lastFirst = new ArrayList<>();
    Map<MachineState, ValueFunction> future = workshop.terminalCost();
    for (int end = workshop.periods(); end > 0; end -= periods) {
      Workshop block =
          workshop.slice(Math.max(0, end - periods), end).toBuilder().terminalCost(future).build();
      lastFirst.add(block);
      if (end > periods) {
        future = valueFunctions(engine, block, grid);
        progress.update(lastFirst.size(), total);
      }
    }
    return List.copyOf(Lists.reverse(lastFirst));
  }

  private static Map<MachineState, ValueFunction> valueFunctions(
      Engine engine, Workshop block, Grid grid) {
    List<Leg> legs = Leg.of(grid, block.machineStates());
    List<ImmutableList<Piece>> found =
        Batch.run(
            engine,
            legs,
            0,
            (done, total) -> {},
            (own, leg, finished) -> Tangents.along(own, block, grid, leg));
    Map<MachineState, List<Piece>> pieces = new LinkedHashMap<>();
    for (int k = 0; k < legs.size(); k++) {
      pieces.computeIfAbsent(legs.get(k).state(), state -> new ArrayList<>()).addAll(found.get(k));
    }
    Map<MachineState, ValueFunction> functions = new LinkedHashMap<>();
    pieces.forEach((state, all) -> functions.put(state, ValueFunction.of(all)));
    return functions;
  }
}
