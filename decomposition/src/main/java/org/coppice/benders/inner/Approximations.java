package org.coppice.benders.inner;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.cuts.CutStore;
import org.jspecify.annotations.Nullable;

/** One process's copy of the cuts below each value function, and of the hull above it. */
final class Approximations {
  /** An edit that every copy takes in, in order. */
  interface Change extends Serializable {
    void applyTo(Approximations copy);
  }

  record NewCuts(List<CutStore.Entry> entries, List<CutStore.Drop> drops) implements Change {
    @Override
    public void applyTo(Approximations copy) {
      entries.forEach(copy.cuts::add);
      drops.forEach(copy.cuts::drop);
    }
  }

  record NewVertex(int fork, int position, Hull.Point point) implements Change {
    @Override
    public void applyTo(Approximations copy) {
      copy.hulls[fork].set(position, point);
    }
  }

  record NewHull(int fork, List<Hull.Point> vertices, List<Hull.Point> rays, int corners)
      implements Change {
    @Override
    public void applyTo(Approximations copy) {
      copy.hulls[fork] = new Hull(vertices, rays, corners);
    }
  }

  record Changes(List<Change> changes) implements Change {
    @Override
    public void applyTo(Approximations copy) {
      changes.forEach(change -> change.applyTo(copy));
    }
  }

  private final Hull[] hulls;
  private final CutStore cuts;

  Approximations(CutStore cuts, int forks) {
    this.cuts = cuts;
    hulls = new Hull[forks];
    Arrays.setAll(hulls, unused -> Hull.empty());
  }

  /** Returns the hull of a fork; null for {@link Fork#END}. */
  @Nullable Hull hull(int fork) {
    return fork == Fork.END ? null : hulls[fork];
  }
}
