package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** A convex piecewise-linear function of the stocks: the largest of its pieces. Immutable. */
public final class ValueFunction implements Serializable {
  /**
   * An affine function of the stocks.
   *
   * @param intercept the value when all stocks are zero
   * @param slopes the coefficient of each stock, by name; zero for those left out
   */
  public record Piece(double intercept, Map<String, Double> slopes) implements Serializable {
    /** Copies the slopes. */
    public Piece {
      slopes = ImmutableMap.copyOf(slopes);
    }

    /** Returns the value at some stocks. Those left out are zero. */
    public double at(Map<String, Double> stocks) {
      double value = intercept;
      for (Map.Entry<String, Double> slope : slopes.entrySet()) {
        value += slope.getValue() * stocks.getOrDefault(slope.getKey(), 0.0);
      }
      return value;
    }
  }

  private final List<Piece> pieces;

  private ValueFunction(List<Piece> pieces) {
    this.pieces = List.copyOf(pieces);
  }

  /** Returns the largest of some pieces. */
  public static ValueFunction of(List<Piece> pieces) {
    checkArgument(!pieces.isEmpty(), "a value function needs at least one piece");
    return new ValueFunction(pieces);
  }

  /** Returns the pieces. */
  public List<Piece> pieces() {
    return pieces;
  }

  /** Returns the value at some stocks. Those left out are zero. */
  public double at(Map<String, Double> stocks) {
    return pieces.stream().mapToDouble(piece -> piece.at(stocks)).max().orElseThrow();
  }
}
