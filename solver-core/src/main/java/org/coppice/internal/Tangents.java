package org.coppice.internal;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the tangents that stand for some curves in one LP: those at which its solutions have
 * fallen short. They outlast the solver that holds them.
 */
public final class Tangents {
  /** A row is scaled up by at most this, so that the LP sees a shortfall of the least size. */
  private static final double LARGEST_SCALE = 0x1p10;

  private static final double COMFORTABLE_MAGNITUDE = 0x1p14;
  private static final double LARGEST_MAGNITUDE = 0x1p24;

  /** The steepest tangent that an LP can hold, and the least entry that it keeps. */
  private static final double STEEPEST = 0x1p26;

  private static final double LEAST_ENTRY = 0x1p-28;

  /** Tangents are sought ever further from the last solution, by this factor. */
  private static final double STRIDE = 4;

  /** The first of them lies at least this share of the way to the solution that it cuts off. */
  private static final double LEAST_STRIDE = 0x1p-12;

  /** A curve keeps this many of its slack tangents, once it has twice as many. */
  private static final int KEPT = 3;

  /** The row {@code scale * (sign * value - slope * argument) >= scale * intercept}. */
  static final class Tangent {
    final ScaledCurve curve;
    final double at;
    final double slope;
    final double intercept;
    final double scale;
    long lastTight;
    boolean dropped;

    Tangent(ScaledCurve curve, double at, long round) {
      this.curve = curve;
      this.at = at;
      lastTight = round;
      double exact = curve.slopeAt(at);
      double through = curve.at(at) - exact * at;
      double magnitude = Math.max(1, Math.max(Math.abs(through), Math.abs(exact)));
      double wanted =
          magnitude > LARGEST_MAGNITUDE
              ? LARGEST_MAGNITUDE / magnitude
              : Math.max(1, Math.min(LARGEST_SCALE, COMFORTABLE_MAGNITUDE / magnitude));
      scale = Math.scalb(1.0, Math.getExponent(wanted));
      boolean flat = Math.abs(exact) * scale < LEAST_ENTRY;
      slope = flat ? 0 : exact;
      // A square is flat only at zero, below which its value's own bound keeps it.
      double end = curve.curve().isSquare() ? 0 : exact > 0 ? curve.lower() : curve.upper();
      intercept = through + (flat ? exact * end : 0) - Rounding.narrowMargin(Math.abs(exact * at));
    }

    double valueAt(double x) {
      return intercept + slope * x;
    }
  }

  final List<ScaledCurve> curves;
  private final List<List<Tangent>> held = new ArrayList<>();
  private long round;
  private double tolerance;

  /** By curve: the argument of the last solution, and how far that has lately moved at a time. */
  private final double[] centres;

  private final double[] moves;

  public Tangents(List<ScaledCurve> curves) {
    this.curves = curves;
    centres = new double[curves.size()];
    moves = new double[curves.size()];
    Arrays.fill(moves, 1);
    while (held.size() < curves.size()) {
      held.add(new ArrayList<>());
    }
  }

  /** Lets a solve's objective exceed its bound by this much. At first it may not. */
  public void tolerate(double difference) {
    tolerance = difference;
  }

  double tolerance() {
    return tolerance;
  }

  List<Tangent> all() {
    return held.stream().flatMap(List::stream).toList();
  }

  /**
   * Returns new tangents that cut a solution off.
   *
   * @param costs of the LP's columns
   * @param allowed how much cost the shortfalls may hide in all, where only cost is at stake
   */
  List<Tangent> takeViolated(double[] point, double[] costs, double allowed) {
    round++;
    double hidden = 0;
    for (ScaledCurve curve : curves) {
      hidden += curve.isCost() ? Math.abs(costs[curve.value()]) * curve.shortfall(point) : 0;
    }
    List<Tangent> added = new ArrayList<>();
    for (int k = 0; k < curves.size(); k++) {
      ScaledCurve curve = curves.get(k);
      double known = markTight(held.get(k), curve, point);
      double cost = Math.abs(costs[curve.value()]) * curve.shortfall(point);
      boolean tolerated =
          curve.isCost() && allowed > 0 && (hidden <= allowed || cost <= allowed / curves.size());
      Tangent tangent = tolerated ? null : cutOff(k, point[curve.argument()], known);
      if (tangent != null) {
        held.get(k).add(tangent);
        added.add(tangent);
      }
    }
    for (int k = 0; k < centres.length && added.isEmpty() && Double.isFinite(allowed); k++) {
      double x = point[curves.get(k).argument()];
      moves[k] += (Math.abs(x - centres[k]) - moves[k]) / 4;
      centres[k] = x;
    }
    return added;
  }

  /** Returns the least that the LP allows at the point's argument, its tolerance apart. */
  private double markTight(List<Tangent> own, ScaledCurve curve, double[] point) {
    double x = point[curve.argument()];
    double value = curve.sign() * point[curve.value()];
    double known = value;
    for (Tangent tangent : own) {
      double there = tangent.valueAt(x);
      known = Math.max(known, there);
      if ((value - there) * tangent.scale <= Tolerances.LP) {
        tangent.lastTight = round;
      }
      if (!curve.curve().isSquare()) {
        checkBelow(tangent, x);
      }
    }
    return known;
  }

  private static void checkBelow(Tangent tangent, double x) {
    ScaledCurve curve = tangent.curve;
    double inside = Math.max(curve.lower(), Math.min(curve.upper(), x));
    double size = 1 + Math.abs(tangent.intercept) + Math.abs(tangent.slope * x);
    checkArgument(
        tangent.valueAt(inside) <= curve.at(inside) + Tolerances.LP * size,
        "a function is not %s, or its slope is wrong: the tangent at %s crosses it before %s",
        curve.sign() > 0 ? "convex" : "concave",
        tangent.at * curve.argumentUnit(),
        inside * curve.argumentUnit());
  }

  private @Nullable Tangent cutOff(int position, double x, double known) {
    ScaledCurve curve = curves.get(position);
    double needed = known + Tolerances.CURVE + Rounding.wideMargin(Math.abs(known));
    if (curve.at(x) <= needed) {
      return null;
    }
    // An LP runs far out wherever tangents are few, and halving the way back takes many rounds.
    double way = x - centres[position];
    double first = Math.max(2 * moves[position], LEAST_STRIDE * Math.abs(way));
    for (double reach = first; 2 * reach < Math.abs(way); reach *= STRIDE) {
      double at = gentle(curve, centres[position] + Math.copySign(reach, way));
      Tangent nearer = new Tangent(curve, at, round);
      if (nearer.valueAt(x) > needed) {
        return nearer;
      }
    }
    Tangent tangent = new Tangent(curve, gentle(curve, x), round);
    return tangent.valueAt(x) > needed ? tangent : null;
  }

  /** Returns the argument nearest to x whose slope an LP can hold. An end may have no slope. */
  private static double gentle(ScaledCurve curve, double x) {
    double inside = Math.max(curve.lower(), Math.min(curve.upper(), x));
    if (curve.curve().isSquare() || Math.abs(curve.slopeAt(inside)) <= STEEPEST) {
      return inside;
    }
    double far = curve.slopeAt(inside) < 0 ? curve.upper() : curve.lower();
    double share = 0x1p-80;
    while (share < 0.5 && Math.abs(curve.slopeAt(inside + share * (far - inside))) > STEEPEST) {
      share *= 2;
    }
    return inside + share * (far - inside);
  }

  /**
   * Marks the tangents that have been slack for longest as dropped, and returns whether there were
   * any. The outermost stay, to keep the LP bounded.
   */
  boolean thin() {
    boolean any = false;
    for (List<Tangent> own : held) {
      if (own.size() > 2 * KEPT + 2) {
        own.sort(Comparator.comparingDouble(tangent -> tangent.at));
        List<Tangent> inner = own.subList(1, own.size() - 1);
        inner.sort(Comparator.comparingLong(tangent -> -tangent.lastTight));
        inner.subList(KEPT, inner.size()).forEach(one -> one.dropped = one.lastTight < round);
        any |= own.removeIf(tangent -> tangent.dropped);
      }
    }
    return any;
  }
}
