package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.Random;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.model.Variable;

/** What every method tells a {@link PathSampling} about the path that it asks for. */
public abstract class PlacedSuccessors implements PathSampling.Successors {
  protected final PathPlace place;

  protected PlacedSuccessors(PathPlace place) {
    this.place = place;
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
  public final int paths() {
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
  public Random random() {
    long ofPass = HashCommon.murmurHash3(HashCommon.murmurHash3(place.pass().seed()) + pass());
    return new Random(HashCommon.murmurHash3(ofPass + stage()));
  }
}
