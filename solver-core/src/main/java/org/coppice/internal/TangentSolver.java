package org.coppice.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.coppice.internal.Tangents.Tangent;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * Solves an LP in which curves tie some columns together, by adding their tangents wherever a
 * solution falls short of them (Kelley, 1960). Its user sees none of those rows.
 *
 * <p>The bound and the duals are those of the LP with tangents, which is a relaxation, so cuts made
 * from them are valid. The point is lifted onto the curves, and the objective is its true cost.
 */
public final class TangentSolver implements LpSolver {
  /** Each round about halves an argument's error, so far fewer do unless rounding has won. */
  private static final int MOST_ROUNDS = 400;

  /** How fast, and how far, a box grows that holds the arguments of an unbounded LP. */
  private static final double BOX_GROWTH = 16;

  private static final double LARGEST_BOX = 0x1p36;

  /** About the nanoseconds that a round takes for each curve, beside the solve. */
  private static final long WORK_PER_CURVE = 1500;

  private record Answer(
      double[] primal,
      double[] unlifted,
      double[] activities,
      double[] duals,
      double objective,
      double bound) {}

  private final LpSolver inner;
  private final Tangents tangents;
  private final TangentRows rows;
  private double[] cost = {};
  private double[] lower = {};
  private double[] upper = {};
  private int[] integers = {};
  private double integerGap;
  private int refinements;

  /** The LP's value when it last added tangents in this solve, or NaN. */
  private double lastValue = Double.NaN;

  private @Nullable Answer answer;

  /** The tolerance at each optimal value, for an LP that is a whole program. */
  private final @Nullable DoubleUnaryOperator wholeTolerance;

  /** What the rounds have proved; NaN for a node's LP, whose bound goes with its duals. */
  private double searchBound = Double.NaN;

  private TangentSolver(
      LpSolver inner, Tangents tangents, @Nullable DoubleUnaryOperator wholeTolerance) {
    this.wholeTolerance = wholeTolerance;
    this.inner = inner;
    this.tangents = tangents;
    rows = new TangentRows(inner);
  }

  /** Returns a solver of LPs with these curves, which is the given one if there are none. */
  public static LpSolver around(LpSolver solver, List<ScaledCurve> curves) {
    return around(solver, new Tangents(curves));
  }

  /** Does the same with tangents that are already known. */
  public static LpSolver around(LpSolver solver, Tangents tangents) {
    return tangents.curves.isEmpty() ? solver : new TangentSolver(solver, tangents, null);
  }

  /** Does the same for LPs without costs, in which only the curves in constraints matter. */
  public static LpSolver forFeasibility(LpSolver solver, List<ScaledCurve> curves) {
    return around(solver, curves.stream().filter(curve -> !curve.isCost()).toList());
  }

  /**
   * Does the same for an LP that is a whole program. It keeps a bound if it is stopped.
   *
   * @param toleranceAt by how much the objective may exceed the bound, at each value of the LP
   */
  public static LpSolver forWholeProgram(
      LpSolver solver, List<ScaledCurve> curves, DoubleUnaryOperator toleranceAt) {
    return curves.isEmpty() ? solver : new TangentSolver(solver, new Tangents(curves), toleranceAt);
  }

  /**
   * Adds the tangents that the last solution would need for a finer tolerance, and returns whether
   * there were any. That spares a caller who adds rows of its own a round within each of its
   * rounds.
   */
  public boolean refine(double difference) {
    boolean added =
        ++refinements < MOST_ROUNDS && addViolated(requireNonNull(answer).unlifted, difference);
    refinements = added ? refinements : 0;
    return added;
  }

  public LpSolver inner() {
    return inner;
  }

  @Override
  public void load(LinearProgram program) {
    int columns = program.columnCount();
    cost = IntStream.range(0, columns).mapToDouble(program::cost).toArray();
    lower = IntStream.range(0, columns).mapToDouble(program::lowerBound).toArray();
    upper = IntStream.range(0, columns).mapToDouble(program::upperBound).toArray();
    integers = IntStream.range(0, columns).filter(program::isInteger).toArray();
    inner.load(program);
    rows.reset(program.rowCount());
    rows.add(tangents.all());
  }

  @Override
  public void setRowBounds(int count, int[] own, double[] least, double[] most) {
    inner.setRowBounds(count, rows.placesOf(count, own), least, most);
  }

  @Override
  public void setColumnBounds(int count, int[] columns, double[] least, double[] most) {
    for (int k = 0; k < count; k++) {
      lower[columns[k]] = least[k];
      upper[columns[k]] = most[k];
    }
    inner.setColumnBounds(count, columns, least, most);
  }

  @Override
  public void setCosts(int count, int[] columns, double[] costs) {
    for (int k = 0; k < count; k++) {
      cost[columns[k]] = costs[k];
    }
    inner.setCosts(count, columns, costs);
  }

  @Override
  public void setCoefficient(int row, int column, double value) {
    inner.setCoefficient(rows.placeOf(row), column, value);
  }

  @Override
  public void addRows(
      int count, double[] least, double[] most, int[] start, int[] columns, double[] values) {
    inner.addRows(count, least, most, start, columns, values);
    rows.addOwn(count);
  }

  @Override
  public void deleteRows(int count, int[] own) {
    rows.delete(rows.placesOf(count, own));
  }

  /** Half of the gap is left for the tangents. */
  @Override
  public void setIntegerGap(double gap) {
    integerGap = gap;
    inner.setIntegerGap(gap / 2);
  }

  @Override
  public LpStatus solve(LpMethod method, BooleanSupplier stop) {
    answer = null;
    lastValue = refinements > 0 ? lastValue : Double.NaN;
    searchBound = wholeTolerance == null ? Double.NaN : Double.NEGATIVE_INFINITY;
    return integers.length == 0 ? converge(method, stop) : search(method, stop);
  }

  private LpStatus converge(LpMethod method, BooleanSupplier stop) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      LpStatus status = solveBounded(round == 0 ? method : LpMethod.WARM_SIMPLEX, stop);
      if (status != LpStatus.OPTIMAL) {
        return status;
      }
      if (wholeTolerance != null && integers.length == 0) {
        searchBound = Math.max(searchBound, inner.bound());
        tangents.tolerate(wholeTolerance.applyAsDouble(inner.objective()));
      }
      if (!addViolated(inner.primal(), tangents.tolerance())) {
        return accept() ? status : LpStatus.FAILED;
      }
    }
    return LpStatus.FAILED;
  }

  private boolean addViolated(double[] point, double difference) {
    List<Tangent> violated = tangents.takeViolated(point, cost, difference);
    if (violated.isEmpty()) {
      return false;
    }
    double value = 0;
    for (int j = 0; j < cost.length; j++) {
      value += cost[j] * point[j];
    }
    // A search, or an LP whose value has stalled, would come back to the points that it forgot.
    boolean stalled = value <= lastValue + Tolerances.CURVE * (1 + Math.abs(value));
    if (integers.length == 0 && !stalled && tangents.thin()) {
      rows.deleteDropped();
    }
    lastValue = value;
    rows.add(violated);
    return true;
  }

  /**
   * Outer approximation (Duran and Grossmann, 1986). Each search gives a bound and whole values,
   * and with those fixed the tangents settle on the best of the rest.
   */
  private LpStatus search(LpMethod method, BooleanSupplier stop) {
    searchBound = Double.NEGATIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      LpStatus status = solveBounded(method, stop);
      if (status == LpStatus.OPTIMAL || status == LpStatus.STOPPED) {
        searchBound = Math.max(searchBound, inner.bound());
      }
      if (status != LpStatus.OPTIMAL) {
        if (status == LpStatus.STOPPED && inner.hasIncumbent()) {
          accept();
        }
        return status;
      }
      double[] point = inner.primal().clone();
      if (!addViolated(point, tangents.tolerance())) {
        return accept() ? status : LpStatus.FAILED;
      }
      within(
          integers,
          j -> Math.rint(point[j]),
          j -> Math.rint(point[j]),
          () -> converge(method, stop));
      if (answer != null && answer.objective - searchBound <= integerGap * Math.abs(searchBound)) {
        return status;
      }
    }
    return LpStatus.FAILED;
  }

  /**
   * Solves once, unless the LP is unbounded for want of tangents. A true ray moves no argument, so
   * it is still there when those are boxed.
   */
  private LpStatus solveBounded(LpMethod method, BooleanSupplier stop) {
    WorkMeter.add(WORK_PER_CURVE * tangents.curves.size());
    LpStatus status = inner.solve(method, stop);
    for (double box = BOX_GROWTH; status == LpStatus.UNBOUNDED; box *= BOX_GROWTH) {
      LpStatus boxed = box > LARGEST_BOX ? LpStatus.FAILED : solveInBox(box, stop);
      if (boxed != LpStatus.OPTIMAL && boxed != LpStatus.INFEASIBLE) {
        return boxed;
      }
      status = inner.solve(LpMethod.WARM_SIMPLEX, stop);
    }
    return status;
  }

  private LpStatus solveInBox(double reach, BooleanSupplier stop) {
    return within(
        tangents.curves.stream().mapToInt(ScaledCurve::argument).sorted().distinct().toArray(),
        j -> lower[j] > Double.NEGATIVE_INFINITY ? lower[j] : Math.min(0, upper[j]) - reach,
        j -> upper[j] < Double.POSITIVE_INFINITY ? upper[j] : Math.max(0, lower[j]) + reach,
        () -> {
          LpStatus status = inner.solve(LpMethod.WARM_SIMPLEX, stop);
          if (status == LpStatus.OPTIMAL) {
            addViolated(inner.primal(), 0);
          }
          return status;
        });
  }

  /** Solves with other bounds on some columns, and then restores them. */
  private LpStatus within(
      int[] columns, IntToDoubleFunction least, IntToDoubleFunction most, Supplier<LpStatus> run) {
    passBounds(columns, least, most);
    LpStatus status = run.get();
    passBounds(columns, j -> lower[j], j -> upper[j]);
    return status;
  }

  private void passBounds(int[] columns, IntToDoubleFunction least, IntToDoubleFunction most) {
    inner.setColumnBounds(
        columns.length,
        columns,
        Arrays.stream(columns).mapToDouble(least).toArray(),
        Arrays.stream(columns).mapToDouble(most).toArray());
  }

  /** Keeps the other solver's point unless a better one is known, and returns if it is feasible. */
  private boolean accept() {
    double[] primal = Arrays.copyOf(inner.primal(), cost.length);
    double objective = inner.objective();
    for (ScaledCurve curve : tangents.curves) {
      if (!curve.isCost() && !curve.holdsAt(primal)) {
        return false;
      }
      objective += cost[curve.value()] * curve.sign() * curve.shortfall(primal);
      curve.lift(primal);
    }
    if (answer == null || objective < answer.objective) {
      answer =
          new Answer(
              primal,
              Arrays.copyOf(inner.primal(), cost.length),
              rows.pickOwn(inner.activities()),
              rows.pickOwn(inner.duals()),
              objective,
              inner.bound());
    }
    return true;
  }

  @Override
  public boolean hasIncumbent() {
    return answer != null && integers.length > 0;
  }

  @Override
  public double objective() {
    return requireNonNull(answer).objective;
  }

  @Override
  public double bound() {
    return Double.isNaN(searchBound) ? requireNonNull(answer).bound : searchBound;
  }

  @Override
  public double[] primal() {
    return requireNonNull(answer).primal;
  }

  @Override
  public double[] activities() {
    return requireNonNull(answer).activities;
  }

  @Override
  public double[] duals() {
    return requireNonNull(answer).duals;
  }

  /** A basis would speak of tangents, which come and go. */
  @Override
  public int[] basis() {
    return new int[0];
  }

  @Override
  public void setBasis(int[] basis) {}

  @Override
  public void close() {
    inner.close();
  }
}
