package org.coppice.benders.integer.tender;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.SolverPool;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.support.WorkMeter;

/**
 * The LP in which each term is a mixture of its known points, and each link of the mixture agrees
 * with its tender (Dantzig and Wolfe). Its duals are the prices that the Lagrangian cuts of those
 * points favour. A link may be bought or sold at the edges of a box of prices, which keeps the
 * prices within it.
 */
final class RestrictedMaster {
  /** A weight or a trade below this is rounding. */
  private static final double NOISE = 1e-9;

  /** About the nanoseconds that it takes to write and load a row, a column or an entry. */
  private static final long WORK_PER_ITEM = 150;

  private final FirstStage first;
  private final List<Term> terms;
  private final LpSolver solver;
  private final BooleanSupplier stop;

  /** By term: the number of its first link, and last the number of all links. */
  private final int[] firstLink;

  /** The columns: the first stage's, one that is never used, two for each link, the points. */
  private final int idleColumn;

  private final int firstPoint;
  private final int firstLinkRow;

  /** The points in the order of their columns, and the term of each. */
  private final List<Term.Point> points = new ArrayList<>();

  private final IntArrayList owners = new IntArrayList();
  private int[] basis = {};
  private int solved;
  private long calls;

  RestrictedMaster(FirstStage first, List<Term> terms, LpSolver solver, BooleanSupplier stop) {
    this.first = first;
    this.terms = terms;
    this.solver = solver;
    this.stop = stop;
    firstLink = new int[terms.size() + 1];
    for (int t = 0; t < terms.size(); t++) {
      firstLink[t + 1] = firstLink[t] + terms.get(t).tenders().length;
    }
    idleColumn = first.cost.length;
    firstPoint = idleColumn + 1 + 2 * links();
    firstLinkRow = first.block.rows() + first.recourse.tenders.size();
  }

  int links() {
    return firstLink[terms.size()];
  }

  int firstLink(int term) {
    return firstLink[term];
  }

  /** Forgets all points. */
  void clear() {
    points.clear();
    owners.clear();
    basis = new int[0];
  }

  void add(int term, Term.Point point) {
    points.add(point);
    owners.add(term);
  }

  /** Solves within bounds on the first stage's columns, and a box of prices. */
  LpStatus solve(Box bounds, Box prices) {
    LinearProgram lp = build(bounds, prices);
    solver.load(lp);
    solved = points.size();
    if (basis.length > 0) {
      int known = basis.length - lp.rowCount();
      int[] start = new int[lp.columnCount() + lp.rowCount()];
      System.arraycopy(basis, 0, start, 0, known);
      Arrays.fill(start, known, lp.columnCount(), basis[idleColumn]);
      System.arraycopy(basis, known, start, lp.columnCount(), lp.rowCount());
      solver.setBasis(start);
    }
    LpStatus status = solver.solve(LpMethod.WARM_SIMPLEX, stop);
    if (status == LpStatus.STOPPED) {
      throw new CancellationException();
    }
    basis = status == LpStatus.OPTIMAL ? solver.basis() : new int[0];
    calls += SolverPool.calledBackend(solver) ? 1 : 0;
    WorkMeter.add(WORK_PER_ITEM * (lp.columnCount() + lp.rowCount() + lp.rowStart(lp.rowCount())));
    return status;
  }

  private LinearProgram build(Box bounds, Box prices) {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < idleColumn; j++) {
      lp.addColumn(first.cost[j], bounds.lower()[j], bounds.upper()[j]);
    }
    lp.addColumn(1, 0, Double.POSITIVE_INFINITY);
    for (int link = 0; link < links(); link++) {
      lp.addColumn(prices.upper()[link], 0, Double.POSITIVE_INFINITY);
      lp.addColumn(-prices.lower()[link], 0, Double.POSITIVE_INFINITY);
    }
    List<IntArrayList> columns = terms.stream().map(term -> new IntArrayList()).toList();
    for (int p = 0; p < points.size(); p++) {
      columns.get(owners.getInt(p)).add(p);
      lp.addColumn(points.get(p).cost(), 0, Double.POSITIVE_INFINITY);
    }
    first.addRows(lp);
    for (int t = 0; t < terms.size(); t++) {
      for (int i = 0; i < terms.get(t).tenders().length; i++) {
        lp.addEntry(first.block.columns() + terms.get(t).tenders()[i], -1);
        lp.addEntry(buying(firstLink[t] + i), -1).addEntry(buying(firstLink[t] + i) + 1, 1);
        for (int k = 0; k < columns.get(t).size(); k++) {
          int p = columns.get(t).getInt(k);
          if (Math.abs(points.get(p).links()[i]) > Tolerances.SLOPE_NOISE) {
            lp.addEntry(firstPoint + p, points.get(p).links()[i]);
          }
        }
        lp.endRow(0, 0);
      }
    }
    for (IntArrayList own : columns) {
      own.forEach(p -> lp.addEntry(firstPoint + p, 1));
      lp.endRow(1, 1);
    }
    return lp.addConstant(first.block.constant + first.recourse.constant).build();
  }

  private int buying(int link) {
    return idleColumn + 1 + 2 * link;
  }

  double objective() {
    return solver.objective();
  }

  double bound() {
    return solver.bound();
  }

  /** Returns the values of the first stage's columns and of the tenders. */
  double[] primal() {
    return Arrays.copyOf(solver.primal(), idleColumn);
  }

  /** Returns the price of each link. */
  double[] prices() {
    double[] prices = new double[links()];
    Arrays.setAll(prices, link -> 0 - solver.duals()[firstLinkRow + link]);
    return prices;
  }

  /** Returns the least that a known point of a term costs at the prices. */
  double cheapest(int term) {
    return solver.duals()[firstLinkRow + links() + term];
  }

  /** Returns 1 if a link was bought, -1 if it was sold, and else 0. */
  int trade(int link) {
    double[] primal = solver.primal();
    return primal[buying(link)] > NOISE ? 1 : primal[buying(link) + 1] > NOISE ? -1 : 0;
  }

  /** Returns each term's mixture, with as many of its other points as look best at the prices. */
  List<Mixture> mixtures(int sparePerLink) {
    double[] prices = prices();
    List<List<Mixture.Share>> shares = new ArrayList<>();
    terms.forEach(term -> shares.add(new ArrayList<>()));
    for (int p = 0; p < points.size(); p++) {
      int t = owners.getInt(p);
      Term.Point point = points.get(p);
      double value = point.cost();
      for (int i = 0; i < point.links().length; i++) {
        value += prices[firstLink[t] + i] * point.links()[i];
      }
      double weight = p < solved ? solver.primal()[firstPoint + p] : 0;
      shares.get(t).add(new Mixture.Share(point, weight > NOISE ? weight : 0, value));
    }
    return shares.stream().map(own -> Mixture.of(own, sparePerLink)).toList();
  }

  /** Returns the effort since the last call. */
  Effort takeEffort() {
    Effort spent = new Effort(calls, 0, 0);
    calls = 0;
    return spent;
  }
}
