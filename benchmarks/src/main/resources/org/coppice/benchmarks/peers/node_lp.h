// The transition problem of a node, which stays loaded in Clp from one solve to the next.
#pragma once

#include <Eigen/Dense>
#include <coin/ClpDualRowDantzig.hpp>
#include <coin/ClpSimplex.hpp>
#include <coin/CoinPackedMatrix.hpp>

#include "lattice.h"

// One cut a row: the intercept, and then the slope in each component of the state.
using Cuts = Eigen::MatrixXd;

// Variables that no decision affects, such as the lags of an inflow, are computed outside the LP
// and move to the right sides of rows and cuts. A cut becomes a row when it is violated, and stops
// being one when it has long been slack.
class NodeLp {
 public:
  NodeLp(const Stage &stage, double leastFuture, double mostFuture)
      : stage(stage), numbers(stage.numbers), point(stage.variables), columnOf(stage.variables) {
    std::fill_n(columnOf.begin(), stage.incoming, KNOWN);
    for (int entry : stage.definingEntries) {
      columnOf[stage.variableOf[entry]] = KNOWN;
    }
    for (int v = 0; v < stage.variables; v++) {
      if (columnOf[v] != KNOWN) {
        columnOf[v] = decisions.size();
        decisions.push_back(v);
      }
    }
    for (size_t k = 0; k < stage.outgoing.size(); k++) {
      (columnOf[stage.outgoing[k]] == KNOWN ? knownStates : decidedStates).push_back(k);
    }
    load(leastFuture, mostFuture);
  }

  // Returns whether there is an optimum.
  bool solve(const double *state, const Doubles &outcome, const Cuts &cuts) {
    solves++;
    for (size_t k = 0; k < outcome.size(); k++) {
      numbers[stage.random[k]] = outcome[k];
    }
    if (!computeKnown(state)) {
      return false;
    }
    applyOutcome();
    moveRows(cuts);
    do {
      if (!optimize()) {
        return false;
      }
    } while (addViolatedCut(cuts));
    for (size_t r = 0; r < cutRows.size(); r++) {
      if (lp.getRowStatus(ownRows + r) != ClpSimplex::basic) {
        cutRows[r].lastBinding = solves;
      }
    }
    return true;
  }

  // The optimal value, with the future.
  double value() const {
    double sum = lp.objectiveValue() + numbers[stage.constant()];
    for (int entry : stage.definingEntries) {
      int v = stage.variableOf[entry];
      sum += numbers[stage.cost(v)] * point[v];
    }
    return sum;
  }

  double future() const { return lp.getColSolution()[decisions.size()]; }

  void readOutgoing(double *state) const {
    for (int v : stage.outgoing) {
      double value = columnOf[v] == KNOWN ? point[v] : lp.getColSolution()[columnOf[v]];
      *state++ = std::min(std::max(value, numbers[stage.lower(v)]), numbers[stage.upper(v)]);
    }
  }

  // Adds a multiple of the value's slope in the incoming state, by the chain rule.
  void addSlope(double weight, const Cuts &cuts, double *slope) {
    const double *duals = lp.getRowPrice();
    rates.assign(numbers.begin(), numbers.begin() + stage.variables);
    for (const MovingRow &row : movingRows) {
      for (int entry : row.knownEntries) {
        rates[stage.variableOf[entry]] -= duals[row.inLp] * numbers[stage.entry(entry)];
      }
    }
    for (size_t r = 0; r < cutRows.size(); r++) {
      if (double dual = duals[ownRows + r]; dual != 0) {
        for (int k : knownStates) {
          rates[stage.outgoing[k]] += dual * cuts(cutRows[r].cut, 1 + k);
        }
      }
    }
    for (int d = stage.definingRows.size() - 1; d >= 0; d--) {
      int row = stage.definingRows[d], pivot = stage.definingEntries[d];
      double dual = rates[stage.variableOf[pivot]] / numbers[stage.entry(pivot)];
      for (int entry = stage.rowStart[row]; entry < stage.rowStart[row + 1]; entry++) {
        rates[stage.variableOf[entry]] -= dual * numbers[stage.entry(entry)];
      }
    }
    for (int v = 0; v < stage.incoming; v++) {
      slope[v] += weight * rates[v];
    }
  }

 private:
  static constexpr int KNOWN = -1;
  static constexpr double TOLERANCE = 1e-7;
  static constexpr int IDLE_SOLVES = 50;

  // Bits that Clp documents without names.
  static constexpr int SKIP_MATRIX_CHECKS = 128, SKIP_FINAL_FACTORIZATION = 2048;
  static constexpr int KEEP_WORK_AREAS = 1, REUSE_WORK_AREAS = 2 | 4;

  struct MovingRow {
    int inStage, inLp;
    Ints knownEntries;
  };
  struct RandomEntry {
    int entry, row, column;
  };
  struct CutRow {
    int cut;
    long lastBinding;
  };

  const Stage &stage;
  Doubles numbers, point, rates;
  Ints columnOf, decisions, knownStates, decidedStates, randomCosts, randomBounds;
  std::vector<MovingRow> movingRows;
  std::vector<RandomEntry> randomEntries;
  std::vector<CutRow> cutRows;
  Eigen::VectorXd cutSides, cutValues;
  ClpSimplex lp;
  int ownRows = 0;
  long solves = 0;
  bool matrixChanged = true;

  void load(double leastFuture, double mostFuture) {
    std::vector<bool> isRandom(numbers.size()), defines(stage.rows);
    for (int position : stage.random) {
      isRandom[position] = true;
    }
    for (int row : stage.definingRows) {
      defines[row] = true;
    }
    Doubles cost, lower, upper, rowLower, rowUpper, values;
    for (int v : decisions) {
      cost.push_back(numbers[stage.cost(v)]);
      lower.push_back(numbers[stage.lower(v)]);
      upper.push_back(numbers[stage.upper(v)]);
      if (isRandom[stage.cost(v)]) {
        randomCosts.push_back(v);
      }
      if (isRandom[stage.lower(v)] || isRandom[stage.upper(v)]) {
        randomBounds.push_back(v);
      }
    }
    cost.push_back(1);
    lower.push_back(leastFuture);
    upper.push_back(mostFuture);
    Ints start{0}, columns;
    for (int row = 0; row < stage.rows; row++) {
      if (defines[row]) {
        continue;
      }
      MovingRow moving{row, ownRows++, {}};
      for (int entry = stage.rowStart[row]; entry < stage.rowStart[row + 1]; entry++) {
        int column = columnOf[stage.variableOf[entry]];
        if (column == KNOWN) {
          moving.knownEntries.push_back(entry);
        } else if (isRandom[stage.entry(entry)]) {
          randomEntries.push_back({entry, moving.inLp, column});
        } else {
          columns.push_back(column);
          values.push_back(numbers[stage.entry(entry)]);
        }
      }
      start.push_back(columns.size());
      rowLower.push_back(numbers[stage.rowLower(row)]);
      rowUpper.push_back(numbers[stage.rowUpper(row)]);
      if (!moving.knownEntries.empty() || isRandom[stage.rowLower(row)]) {
        movingRows.push_back(moving);
      }
    }
    CoinPackedMatrix matrix(false, cost.size(), ownRows, values.size(), values.data(),
                            columns.data(), start.data(), nullptr);
    lp.setLogLevel(0);
    lp.loadProblem(matrix, lower.data(), upper.data(), cost.data(), rowLower.data(),
                   rowUpper.data());
    // The LP comes scaled, and a solve is too few pivots to repay steepest edge's weights.
    lp.scaling(0);
    lp.setSpecialOptions(SKIP_MATRIX_CHECKS | SKIP_FINAL_FACTORIZATION);
    ClpDualRowDantzig pricing;
    lp.setDualRowPivotAlgorithm(pricing);
  }

  // Returns whether the known variables are within their bounds.
  bool computeKnown(const double *state) {
    std::copy_n(state, stage.incoming, point.begin());
    for (size_t d = 0; d < stage.definingRows.size(); d++) {
      int row = stage.definingRows[d], pivot = stage.definingEntries[d];
      double rest = numbers[stage.rowLower(row)];
      for (int entry = stage.rowStart[row]; entry < stage.rowStart[row + 1]; entry++) {
        rest -= entry == pivot ? 0 : numbers[stage.entry(entry)] * point[stage.variableOf[entry]];
      }
      int v = stage.variableOf[pivot];
      point[v] = rest / numbers[stage.entry(pivot)];
      double excess =
          std::max(numbers[stage.lower(v)] - point[v], point[v] - numbers[stage.upper(v)]);
      if (excess > 10 * TOLERANCE * (1 + std::abs(point[v]))) {
        return false;
      }
    }
    return true;
  }

  void applyOutcome() {
    for (int v : randomCosts) {
      lp.setObjectiveCoefficient(columnOf[v], numbers[stage.cost(v)]);
    }
    for (int v : randomBounds) {
      lp.setColumnBounds(columnOf[v], numbers[stage.lower(v)], numbers[stage.upper(v)]);
    }
    for (const RandomEntry &random : randomEntries) {
      double value = numbers[stage.entry(random.entry)];
      if (value != lp.matrix()->getCoefficient(random.row, random.column)) {
        lp.modifyCoefficient(random.row, random.column, value);
        matrixChanged = true;
      }
    }
  }

  void moveRows(const Cuts &cuts) {
    for (const MovingRow &row : movingRows) {
      double shift = 0;
      for (int entry : row.knownEntries) {
        shift += numbers[stage.entry(entry)] * point[stage.variableOf[entry]];
      }
      lp.setRowBounds(row.inLp, numbers[stage.rowLower(row.inStage)] - shift,
                      numbers[stage.rowUpper(row.inStage)] - shift);
    }
    if (cuts.rows() == 0) {
      return;
    }
    cutSides = cuts.col(0);
    for (int k : knownStates) {
      cutSides += point[stage.outgoing[k]] * cuts.col(1 + k);
    }
    for (size_t r = 0; r < cutRows.size() && !knownStates.empty(); r++) {
      lp.setRowLower(ownRows + r, cutSides[cutRows[r].cut]);
    }
  }

  bool optimize() {
    if (matrixChanged) {
      lp.setWhatsChanged(0);
    }
    // Dantzig's rule can cycle on a degenerate LP.
    int size = 100 + lp.numberRows() + lp.numberColumns();
    lp.setMaximumIterations(size);
    lp.dual(0, KEEP_WORK_AREAS | (matrixChanged ? 0 : REUSE_WORK_AREAS));
    matrixChanged = !lp.isProvenOptimal();
    if (!lp.isProvenOptimal()) {
      // The short cuts above may be to blame, so a verdict needs a cold start.
      lp.setWhatsChanged(0);
      lp.allSlackBasis(true);
      lp.setMaximumIterations(100 * size);
      lp.primal();
    }
    return lp.isProvenOptimal();
  }

  bool addViolatedCut(const Cuts &cuts) {
    if (cuts.rows() == 0) {
      return false;
    }
    cutValues = cutSides;
    for (int k : decidedStates) {
      cutValues += lp.getColSolution()[columnOf[stage.outgoing[k]]] * cuts.col(1 + k);
    }
    for (const CutRow &row : cutRows) {
      cutValues[row.cut] = -INFINITY;
    }
    double highest = cutValues.maxCoeff();
    if (highest <= future() + TOLERANCE * (1 + 0.01 * std::abs(future()))) {
      return false;
    }
    int cut =
        std::find(cutValues.data(), cutValues.data() + cuts.rows(), highest) - cutValues.data();
    dropIdleRows();
    Ints columns{int(decisions.size())};
    Doubles values{1};
    for (int k : decidedStates) {
      if (cuts(cut, 1 + k) != 0) {
        columns.push_back(columnOf[stage.outgoing[k]]);
        values.push_back(-cuts(cut, 1 + k));
      }
    }
    lp.addRow(columns.size(), columns.data(), values.data(), cutSides[cut], COIN_DBL_MAX);
    lp.setRowStatus(ownRows + cutRows.size(), ClpSimplex::basic);
    cutRows.push_back({cut, solves});
    matrixChanged = true;
    return true;
  }

  // Only when a row is added, since either change costs Clp its factorisation.
  void dropIdleRows() {
    Ints idle;
    size_t kept = 0;
    for (size_t r = 0; r < cutRows.size(); r++) {
      if (solves - cutRows[r].lastBinding > IDLE_SOLVES &&
          lp.getRowStatus(ownRows + r) == ClpSimplex::basic) {
        idle.push_back(ownRows + r);
      } else {
        cutRows[kept++] = cutRows[r];
      }
    }
    cutRows.resize(kept);
    if (!idle.empty()) {
      lp.deleteRows(idle.size(), idle.data());
    }
  }
};
