package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import org.coppice.benders.node.StateKeys;
import org.jspecify.annotations.Nullable;

/** The best known plan for each group and state, so that what is proved is not solved again. */
public final class PlanMemory {
  private final Long2ObjectOpenHashMap<Plan> plans = new Long2ObjectOpenHashMap<>();
  private final long capacity;

  public PlanMemory(long capacity) {
    this.capacity = capacity;
  }

  @Nullable Plan find(long key, double[] state) {
    Plan plan = plans.get(key);
    return plan != null && StateKeys.same(plan.state(), state) ? plan : null;
  }

  void remember(long key, Plan plan) {
    if (plans.size() >= capacity) {
      plans.clear();
    }
    if (capacity > 0) {
      plans.put(key, plan);
    }
  }
}
