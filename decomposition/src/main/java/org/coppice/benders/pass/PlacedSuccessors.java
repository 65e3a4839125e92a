package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.Random;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/** What every method tells a {@link PathSampling} about the path that it asks for. */
public abstract class PlacedSuccessors implements PathSampling.Successors {
  protected final PathPlace place;

  private final int question;
  private @Nullable Random own;
  private @Nullable Random shared;

  /** The number tells apart the questions that are put at one place. */
  protected PlacedSuccessors(PathPlace place, int question) {
    this.place = place;
    this.question = question;
  }

  @Override
  public final int pass() {
    return place.pass().number();
  }

  @Override
  public final int path() {
    return place.path();
  }

  @Override
  public final int pathCount() {
    return place.pass().paths();
  }

  @Override
  public final double[] state() {
    return place.units().unscale(place.state());
  }

  @Override
  public final List<Variable> stateVariables() {
    return place.units().variables();
  }

  @Override
  public final Random random() {
    own = own != null ? own : seeded(path());
    return own;
  }

  @Override
  public final Random sharedRandom() {
    shared = shared != null ? shared : seeded(-1);
    return shared;
  }

  private Random seeded(int path) {
    long seed = place.pass().seed();
    for (int part : new int[] {pass(), stage(), question, path}) {
      seed = HashCommon.murmurHash3(seed) + part;
    }
    return new Random(HashCommon.murmurHash3(seed));
  }
}
