package org.coppice.internal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.model.Constraint;
import org.coppice.model.Curve;
import org.coppice.model.CurveTerm;
import org.coppice.model.Parameter;
import org.coppice.model.Sense;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;

/**
 * Powers of two that bring a program's numbers near 1, because LP tolerances are absolute. Scaling
 * by them is exact, and undoes any rescaling of rows or costs that the modeller applied.
 *
 * <p>A variable is its scaled value times {@link #column}. A scaled row is the row times {@link
 * #row}, and a scaled cost is the cost times {@link #cost}, which is negative when maximising.
 */
public final class Scaling implements Serializable {
  /** Bounds from here on mean "none" in the field's files. */
  public static final double INFINITE = 1e20;

  /** Stands for "none", and is so large that it still does after any state is subtracted. */
  public static final double NO_LIMIT = 1e30;

  private static final int PASSES = 4;

  /** Typical right-hand sides and bounds are kept between 1 and 2 to this power. */
  private static final int LARGEST_TYPICAL_EXPONENT = 12;

  /** Where the lowest tenth of the numbers is lifted to, and how high that may push the median. */
  private static final int LEAST_LOW_EXPONENT = -7;

  private static final int HIGHEST_MEDIAN_EXPONENT = 36;

  /** The same for the very least number, which may just be noise. */
  private static final int LEAST_EXPONENT = -17;

  private static final int HIGHEST_RESCUED_MEDIAN_EXPONENT = 22;

  /** No lift makes a number larger than 2 to this power times what it is in the user's units. */
  private static final int MOST_MAGNIFICATION = 10;

  /** A limit that may stand for none does, if it is 2 to this power beyond all other values. */
  private static final int LOOSE_DISTANCE = 6;

  private static final int LEAST_COST_EXPONENT = -14;

  /** Where a known optimum is put: far from the tolerances, and from the end of the precision. */
  private static final int OBJECTIVE_EXPONENT = 16;

  /** On a second try, a function's unit costs 2 to this power less than the optimum, at least. */
  private static final int CURVE_DISTANCE = 4;

  /** A number's binary logarithm after scaling, and the part of it that scaling has added. */
  private record Size(double exponent, double added) {}

  private final int[] firstColumn;
  private final int[] firstRow;
  private final double[] column;
  private final double[] row;
  private double cost;
  private boolean hasBigM;
  private List<String> warnings = List.of();

  private Scaling(StochasticProgram program) {
    this(firsts(program, Stage::variables), firsts(program, Stage::constraints));
  }

  private Scaling(int[] firstColumn, int[] firstRow) {
    this.firstColumn = firstColumn;
    this.firstRow = firstRow;
    column = new double[firstColumn[firstColumn.length - 1]];
    row = new double[firstRow[firstRow.length - 1]];
  }

  private static int[] firsts(StochasticProgram program, Function<Stage, List<?>> lines) {
    int[] firsts = new int[program.stages().size() + 1];
    for (Stage stage : program.stages()) {
      firsts[stage.index() + 1] = firsts[stage.index()] + lines.apply(stage).size();
    }
    return firsts;
  }

  /** Returns the scaling that only turns a maximum into a minimum. */
  public static Scaling none(StochasticProgram program) {
    return new Scaling(program).fromExponents(program.sense());
  }

  /**
   * Returns a scaling of the costs alone, if the program's numbers are tame enough for that. One
   * large LP solves faster so, because the back end's own scaling comes after its presolve.
   */
  public static Optional<Scaling> ofCostsAlone(StochasticProgram program) {
    Scaling scaling = new Scaling(program);
    Magnitudes magnitudes = scaling.measure(program);
    if (!magnitudes.areTame() || !program.isLinear()) {
      return Optional.empty();
    }
    scaling.centreCosts(magnitudes);
    return Optional.of(scaling.fromExponents(program.sense()));
  }

  /**
   * Returns the geometric scaling of a program. Tiny numbers are ignored as {@link Residues},
   * unless some choice of units brings them in line with all the others.
   */
  public static Scaling of(StochasticProgram program) {
    Scaling chosen = new Scaling(program);
    Magnitudes telling = chosen.measure(program);
    chosen.warnings = Residues.remove(program, telling);
    chosen.balance(program, telling);
    if (!chosen.warnings.isEmpty()) {
      Scaling literal = new Scaling(program);
      Magnitudes all = literal.measure(program);
      literal.balance(program, all);
      boolean units =
          Spread.of(all, literal.row, literal.column)
              .isLike(Spread.of(telling, chosen.row, chosen.column));
      chosen = units ? literal : chosen;
    }
    return chosen.fromExponents(program.sense());
  }

  private void balance(StochasticProgram program, Magnitudes magnitudes) {
    hasBigM = !magnitudes.integers.isEmpty() && magnitudes.removeBigMs();
    for (int pass = 0; pass < PASSES; pass++) {
      centre(magnitudes.entries, magnitudes.entryRows, row, magnitudes.entryColumns, column);
      centre(magnitudes.entries, magnitudes.entryColumns, column, magnitudes.entryRows, row);
    }
    IntToDoubleFunction typical = centreValues(magnitudes);
    if (sizeCurvesInRows(program, typical, magnitudes)) {
      typical = centreValues(magnitudes);
    }
    unscaleIntegers(magnitudes);
    scaleCurves(program, typical);
    centreCosts(magnitudes);
    program.cycle().ifPresent(cycle -> tie(cycle.carried(), magnitudes));
  }

  /**
   * Returns the scaling to try after a solve with this one has failed, if there is another. Doing
   * without is none: it would turn failures into wrong answers.
   */
  public Optional<Scaling> alternative(Result failed) {
    // Far from the optimum, a policy pays penalties and a bound is vast.
    double objective = Math.min(Math.abs(failed.lowerBound()), Math.abs(failed.upperBound()));
    Scaling other = of(failed.program());
    if (Double.isFinite(objective)) {
      other.refineCurves(failed.program(), objective + 0.1);
    }
    return Optional.of(Double.isFinite(objective) ? other.aimedAt(objective + 0.1) : other)
        .filter(aimed -> !aimed.isLike(this));
  }

  /** A slope far from the solution may have given a function a unit that dwarfs the optimum. */
  private void refineCurves(StochasticProgram program, double objective) {
    Set<Variable> costs = CurveUses.costsAlone(program);
    for (Stage stage : program.stages()) {
      for (CurveTerm term : stage.curveTerms()) {
        int value = firstColumn[stage.index()] + term.value().index();
        if (costs.contains(term.value())) {
          double unit = objective / Math.abs(stage.baseValue(Parameter.cost(term.value())));
          column[value] =
              Math.min(column[value], Math.scalb(1.0, Math.getExponent(unit) - CURVE_DISTANCE));
        }
      }
    }
  }

  /** Costs are typical of the optimum only if few of them are penalties. Its own size is better. */
  private Scaling aimedAt(double size) {
    Scaling aimed = new Scaling(firstColumn, firstRow);
    System.arraycopy(column, 0, aimed.column, 0, column.length);
    System.arraycopy(row, 0, aimed.row, 0, row.length);
    aimed.hasBigM = hasBigM;
    aimed.cost = Math.scalb(Math.signum(cost), OBJECTIVE_EXPONENT - Math.getExponent(size));
    return aimed;
  }

  private boolean isLike(Scaling other) {
    return cost == other.cost
        && Arrays.equals(column, other.column)
        && Arrays.equals(row, other.row);
  }

  private Magnitudes measure(StochasticProgram program) {
    return new Magnitudes(program, firstColumn, firstRow);
  }

  /** A state that goes round a cycle must come back in the units in which it entered. */
  private void tie(Map<Variable, Variable> carried, Magnitudes magnitudes) {
    boolean changed = true;
    while (changed) {
      changed = false;
      for (Map.Entry<Variable, Variable> pair : carried.entrySet()) {
        int opening = firstColumn[pair.getKey().stage()] + pair.getKey().index();
        int closing = firstColumn[pair.getValue().stage()] + pair.getValue().index();
        if (column[opening] != column[closing]) {
          // Whole values allow no scaling, so zero spreads; otherwise the larger unit does.
          boolean whole =
              !magnitudes.integers.isEmpty() && (column[opening] == 0 || column[closing] == 0);
          column[opening] = whole ? 0 : Math.max(column[opening], column[closing]);
          column[closing] = column[opening];
          changed = true;
        }
      }
    }
  }

  public double column(Variable variable) {
    return column[firstColumn[variable.stage()] + variable.index()];
  }

  public double row(Constraint constraint) {
    return row[firstRow[constraint.stage()] + constraint.index()];
  }

  public double cost() {
    return cost;
  }

  /** Returns whether an LP's tolerance on scaled rows is within what the user's rows allow. */
  public boolean keepsTolerances() {
    return !hasBigM
        && Arrays.stream(row)
            .allMatch(factor -> Tolerances.PRESOLVED_ROW <= factor * Tolerances.USER_VIOLATION);
  }

  /** Returns what the user should know about the numbers that this scaling has ignored. */
  public List<String> warnings() {
    return warnings;
  }

  /** Sets each line's exponent to minus the mean exponent of its entries. */
  private static void centre(
      DoubleArrayList entries,
      IntArrayList lines,
      double[] exponents,
      IntArrayList others,
      double[] otherExponents) {
    int[] counts = new int[exponents.length];
    Arrays.fill(exponents, 0);
    for (int k = 0; k < entries.size(); k++) {
      int line = lines.getInt(k);
      double exponent = entries.getDouble(k) + otherExponents[others.getInt(k)];
      exponents[line] += (-exponent - exponents[line]) / ++counts[line];
    }
  }

  /**
   * Rows up and columns down by one factor leaves the matrix alone, and moves the values. Each
   * connected part of the matrix has such a factor of its own.
   *
   * @return for each column, the exponent of its part's median value afterwards
   */
  private IntToDoubleFunction centreValues(Magnitudes magnitudes) {
    int[] part = magnitudes.connectedParts();
    Map<Integer, List<Size>> values = new HashMap<>();
    Map<Integer, List<Size>> loose = new HashMap<>();
    for (int line = 0; line < part.length; line++) {
      int j = line - row.length;
      double size = j < 0 ? magnitudes.rhs[line] : magnitudes.bounds[j];
      if (size > 0) {
        double added = j < 0 ? row[line] : -column[j];
        (magnitudes.loose.get(line) ? loose : values)
            .computeIfAbsent(part[line], unused -> new ArrayList<>())
            .add(new Size(Magnitudes.exponent(size) + added, added));
      }
    }
    loose.forEach((id, limits) -> values.merge(id, limits, Scaling::withMeantLimits));
    double[] shifts = new double[part.length];
    double[] medians = new double[part.length];
    values.forEach(
        (id, sizes) -> {
          double median = median(sizes);
          shifts[id] = shift(sizes, median, LARGEST_TYPICAL_EXPONENT);
          medians[id] = median + shifts[id];
        });
    Arrays.setAll(row, i -> row[i] + shifts[part[i]]);
    Arrays.setAll(column, j -> column[j] - shifts[part[row.length + j]]);
    return j -> medians[part[row.length + j]];
  }

  private static double median(List<Size> sizes) {
    return sizes.stream().mapToDouble(Size::exponent).sorted().toArray()[(sizes.size() - 1) / 2];
  }

  /** A function's value that is in no row takes the unit that suits the function. */
  private void scaleCurves(StochasticProgram program, IntToDoubleFunction typical) {
    Set<Variable> costs = CurveUses.costsAlone(program);
    for (Stage stage : program.stages()) {
      for (CurveTerm term : stage.curveTerms()) {
        if (!costs.contains(term.value())) {
          continue;
        }
        double unit = unitOf(term, typical);
        if (Double.isFinite(unit)) {
          column[firstColumn[stage.index()] + term.value().index()] = unit;
        }
      }
    }
  }

  /**
   * A value in a row is scaled with that row, which may have no right-hand side or bound to go by.
   * So the unit that suits the function counts as one. Returns whether there is any such value.
   */
  private boolean sizeCurvesInRows(
      StochasticProgram program, IntToDoubleFunction typical, Magnitudes magnitudes) {
    Set<Variable> costs = CurveUses.costsAlone(program);
    boolean any = false;
    for (Stage stage : program.stages()) {
      for (CurveTerm term : stage.curveTerms()) {
        int value = firstColumn[stage.index()] + term.value().index();
        if (costs.contains(term.value()) || magnitudes.bounds[value] != 0) {
          continue;
        }
        double unit = unitOf(term, typical);
        if (Double.isFinite(unit)) {
          magnitudes.bounds[value] = StrictMath.pow(2, unit);
          any = true;
        }
      }
    }
    return any;
  }

  /**
   * Returns the exponent of the unit in which a function's slope is near 1. Its argument is often a
   * small difference, so that is judged halfway between 1 and the typical values.
   */
  private double unitOf(CurveTerm term, IntToDoubleFunction typical) {
    int argument = firstColumn[term.argument().stage()] + term.argument().index();
    double size = StrictMath.pow(2, column[argument] + typical.applyAsDouble(argument) / 2);
    return column[argument] + Magnitudes.exponent(steepness(term.curve(), size));
  }

  /** Returns a function's mean absolute slope around a size, or else on its whole interval. */
  private static double steepness(Curve curve, double size) {
    boolean near = curve.lower() < size && size < curve.upper();
    double from = near ? Math.max(curve.lower(), size / 2) : curve.lower();
    double to = near ? Math.min(curve.upper(), 2 * size) : curve.upper();
    double middle = curve.value((from + to) / 2);
    return (Math.abs(curve.value(from) - middle) + Math.abs(curve.value(to) - middle))
        / (to - from);
  }

  private static List<Size> withMeantLimits(List<Size> values, List<Size> limits) {
    double reach = values.stream().mapToDouble(Size::exponent).max().orElseThrow() + LOOSE_DISTANCE;
    return Stream.concat(values.stream(), limits.stream().filter(limit -> limit.exponent <= reach))
        .toList();
  }

  /** Whole values allow no scaling. Rows without a continuous variable are centred afresh. */
  private void unscaleIntegers(Magnitudes magnitudes) {
    if (magnitudes.integers.isEmpty()) {
      return;
    }
    magnitudes.integers.stream().forEach(j -> column[j] = 0);
    double[] centred = new double[row.length];
    centre(magnitudes.entries, magnitudes.entryRows, centred, magnitudes.entryColumns, column);
    for (int k = 0; k < magnitudes.entries.size(); k++) {
      if (!magnitudes.integers.get(magnitudes.entryColumns.getInt(k))) {
        centred[magnitudes.entryRows.getInt(k)] = row[magnitudes.entryRows.getInt(k)];
      }
    }
    System.arraycopy(centred, 0, row, 0, row.length);
  }

  private void centreCosts(Magnitudes magnitudes) {
    int[] priced = IntStream.range(0, column.length).filter(j -> magnitudes.costs[j] > 0).toArray();
    IntToDoubleFunction exponent = j -> Magnitudes.exponent(magnitudes.costs[j]) + column[j];
    List<Size> sizes =
        Arrays.stream(priced).mapToObj(j -> new Size(exponent.applyAsDouble(j), 0)).toList();
    cost = sizes.isEmpty() ? 0 : shift(sizes, median(sizes), 0);
    for (int j : priced) {
      // A big-M entry shrinks its column, until a cost that matters is below the dual tolerance.
      double lack = LEAST_COST_EXPONENT - exponent.applyAsDouble(j) - cost;
      column[j] += Math.max(0, Math.min(-column[j], lack));
    }
  }

  /**
   * Returns the shift that brings the median between 0 and {@code most}. Penalties and loose limits
   * can be the majority, so it also keeps the lowest numbers clear of the tolerances, if there is
   * room.
   */
  private static double shift(List<Size> sizes, double median, int most) {
    double lift =
        Math.min(
            liftTo(LEAST_LOW_EXPONENT, sizes, sizes.size() / 10), HIGHEST_MEDIAN_EXPONENT - median);
    double rescue =
        Math.min(liftTo(LEAST_EXPONENT, sizes, 0), HIGHEST_RESCUED_MEDIAN_EXPONENT - median);
    return Math.max(Math.max(0, Math.min(most, median)) - median, Math.max(lift, rescue));
  }

  /**
   * Returns the shift that brings all numbers but a few to an exponent. One that is small in the
   * user's own units is satisfied with less, so it cannot push all the others up.
   */
  private static double liftTo(int exponent, List<Size> sizes, int exceptions) {
    double[] needs =
        sizes.stream()
            .mapToDouble(
                size -> Math.min(exponent - size.exponent, MOST_MAGNIFICATION - size.added))
            .sorted()
            .toArray();
    return needs[needs.length - 1 - exceptions];
  }

  private Scaling fromExponents(Sense sense) {
    Arrays.setAll(column, j -> Math.scalb(1.0, (int) Math.rint(column[j])));
    Arrays.setAll(row, i -> Math.scalb(1.0, (int) Math.rint(row[i])));
    cost = Math.scalb((double) sense.sign(), (int) Math.rint(cost));
    return this;
  }
}
