package org.coppice.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Finds the numbers that are probably zeros with a rounding error, such as an inverted matrix has.
 * They stay in the program, but must not steer its scaling.
 *
 * <p>A number in small units shares its size with its row or its column. A residue is tiny beside
 * both. For this the costs count as one more row, and the right-hand sides and bounds as a column.
 */
final class Residues {
  /** The binary logarithm of a residue's two ratios multiplied: nine digits each. */
  private static final int NEGLIGIBLE_RATIOS = -60;

  /** From this binary logarithm up, a number is taken to be meant. */
  private static final int MEANT = -17;

  /** The least share of a cost that a discount leaves from one stage to the next. */
  private static final double LEAST_DISCOUNT = 1e-3;

  private final StochasticProgram program;
  private final Magnitudes magnitudes;
  private final List<String> warnings = new ArrayList<>();

  /** The binary logarithm of each line's typical size. The last lines are the added ones. */
  private final double[] ofRow;

  private final double[] ofColumn;

  private Residues(StochasticProgram program, Magnitudes magnitudes) {
    this.program = program;
    this.magnitudes = magnitudes;
    int rows = magnitudes.rhs.length;
    int columns = magnitudes.costs.length;
    ofRow = new double[rows + 1];
    ofColumn = new double[columns + 1];
    Arrays.fill(ofRow, Double.NEGATIVE_INFINITY);
    Arrays.fill(ofColumn, Double.NEGATIVE_INFINITY);
    for (int k = 0; k < magnitudes.entries.size(); k++) {
      int column = magnitudes.entryColumns.getInt(k);
      double exponent = magnitudes.entries.getDouble(k);
      // An integer column's large entry may be a big M, beside which all others look tiny.
      offer(
          magnitudes.entryRows.getInt(k),
          column,
          magnitudes.integers.get(column) ? Math.min(0, exponent) : exponent);
    }
    for (int i = 0; i < rows; i++) {
      offer(i, columns, Magnitudes.exponent(magnitudes.rhs[i]));
    }
    for (int j = 0; j < columns; j++) {
      offer(rows, j, Magnitudes.exponent(magnitudes.costs[j]));
      double bound = Magnitudes.exponent(magnitudes.bounds[j]);
      ofColumn[columns] = moreTypical(ofColumn[columns], bound);
      if (ofColumn[j] < MEANT && bound >= MEANT) {
        // A bound shows how large an entry must be to count.
        ofColumn[j] = Math.max(ofColumn[j], -bound);
      }
    }
  }

  /** Takes the residues out of the magnitudes, and returns a warning for each kind of them. */
  static List<String> remove(StochasticProgram program, Magnitudes magnitudes) {
    Residues residues = new Residues(program, magnitudes);
    residues.removeEntries();
    residues.removeOthers();
    return List.copyOf(residues.warnings);
  }

  private void offer(int row, int column, double exponent) {
    ofRow[row] = moreTypical(ofRow[row], exponent);
    ofColumn[column] = moreTypical(ofColumn[column], exponent);
  }

  /** Of the numbers that are meant, that nearest 1 is least likely to be a penalty or a big M. */
  private static double moreTypical(double known, double other) {
    if (known < MEANT || other < MEANT) {
      return Math.max(known, other);
    }
    return Math.abs(other) < Math.abs(known) ? other : known;
  }

  private static boolean isResidue(double exponent, double neighbours) {
    return 2 * exponent - neighbours < NEGLIGIBLE_RATIOS && exponent < MEANT;
  }

  private void removeEntries() {
    IntArrayList rows = magnitudes.entryRows;
    IntArrayList columns = magnitudes.entryColumns;
    IntPredicate residue =
        k ->
            isResidue(
                magnitudes.entries.getDouble(k),
                ofRow[rows.getInt(k)] + ofColumn[columns.getInt(k)]);
    int count = rows.size();
    int first = 0;
    while (first < count && !residue.test(first)) {
      first++;
    }
    if (first < count) {
      String example =
          number(Math.pow(2, magnitudes.entries.getDouble(first)))
              + " for "
              + variableName(columns.getInt(first))
              + " in "
              + row(rows.getInt(first));
      magnitudes.retainEntries(residue.negate());
      warn(count - rows.size(), "coefficient", example);
    }
  }

  private void removeOthers() {
    // The only other costs may be penalties.
    double cost = Math.min(0, ofRow[ofRow.length - 1]);
    double limit = ofColumn[ofColumn.length - 1];
    IntToDoubleFunction besideCost = j -> cost + ofColumn[j];
    if (Arrays.stream(magnitudes.costs)
        .anyMatch(size -> size > 0 && size < Math.scalb(1.0, MEANT))) {
      removeDiscounted(besideCost);
    }
    remove(magnitudes.costs, "cost", besideCost, this::variable);
    remove(magnitudes.rhs, "right-hand side", i -> ofRow[i] + limit, this::row);
    remove(magnitudes.bounds, "bound or initial state", j -> limit + boundOf(j), this::variable);
  }

  /** A cost that has dwindled from stage to stage is as negligible, but no cause for a warning. */
  private void removeDiscounted(IntToDoubleFunction neighbours) {
    double[] costs = magnitudes.costs;
    Map<String, Double> lastMeant = new HashMap<>();
    for (Stage stage : program.stages()) {
      for (Variable variable : stage.variables()) {
        int j = magnitudes.firstColumn[stage.index()] + variable.index();
        double cost = costs[j];
        boolean tiny = isResidue(Magnitudes.exponent(cost), neighbours.applyAsDouble(j));
        if (cost > 0
            && (!tiny || lastMeant.getOrDefault(variable.name(), 1.0) < cost / LEAST_DISCOUNT)) {
          lastMeant.put(variable.name(), cost);
          costs[j] = tiny ? 0 : cost;
        }
      }
    }
  }

  /** Returns the binary logarithm of the value at which a column's entries count. */
  private double boundOf(int column) {
    return Double.isFinite(ofColumn[column]) ? -ofColumn[column] : 0;
  }

  private void remove(
      double[] sizes, String kind, IntToDoubleFunction neighbours, IntFunction<String> place) {
    int count = 0;
    String example = "";
    for (int k = 0; k < sizes.length; k++) {
      if (sizes[k] > 0 && isResidue(Magnitudes.exponent(sizes[k]), neighbours.applyAsDouble(k))) {
        example = count++ == 0 ? number(sizes[k]) + " for " + place.apply(k) : example;
        sizes[k] = 0;
      }
    }
    warn(count, kind, example);
  }

  private void warn(int count, String kind, String example) {
    if (count > 0) {
      warnings.add(
          (count == 1
                  ? "1 " + kind + ", "
                  : Diagnoses.count(count) + " " + plural(kind) + ", such as ")
              + example
              + (count == 1 ? ", is" : ", are")
              + " tiny enough to be a rounding error. Scaling ignores such numbers, and a solve may"
              + " too. Set them to zero, or change their units if they are meant");
    }
  }

  private static String plural(String kind) {
    return kind.replace(" or ", "s or ") + "s";
  }

  private static String number(double size) {
    return String.format(Locale.ROOT, "%.1e", size);
  }

  private String variableName(int column) {
    Stage stage = stageOf(magnitudes.firstColumn, column);
    return stage.variables().get(column - magnitudes.firstColumn[stage.index()]).name();
  }

  private String variable(int column) {
    return variableName(column) + " of " + stageOf(magnitudes.firstColumn, column).title();
  }

  private String row(int row) {
    Stage stage = stageOf(magnitudes.firstRow, row);
    return stage.constraints().get(row - magnitudes.firstRow[stage.index()]).name()
        + " of "
        + stage.title();
  }

  private Stage stageOf(int[] firsts, int line) {
    int stage = 0;
    while (firsts[stage + 1] <= line) {
      stage++;
    }
    return program.stage(stage);
  }
}
