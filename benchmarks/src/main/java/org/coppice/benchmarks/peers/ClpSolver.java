package org.coppice.benchmarks.peers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;

/**
 * Clp, as much of a back end as a linear deterministic equivalent needs. Each solve starts from
 * scratch in a new driver, and all of them share one time limit. Closing it keeps its clock.
 */
final class ClpSolver implements LpSolver {
  private final Path executable;
  private final List<String> arguments;
  private final double timeLimit;

  private LinearProgram lp = LinearProgram.builder().build();
  private double[] lowerBounds = {};
  private double[] upperBounds = {};
  private double objective;
  private double[] primal = {};
  private double[] activities = {};
  private double[] duals = {};
  private double seconds;

  /** The arguments are those that the {@code clp} program takes after a file's name. */
  ClpSolver(Path executable, List<String> arguments, double timeLimit) {
    this.executable = executable;
    this.arguments = arguments;
    this.timeLimit = timeLimit;
  }

  /** Returns the time in Clp's solves, by the driver's clock. */
  double seconds() {
    return seconds;
  }

  @Override
  public void load(LinearProgram program) {
    lp = program;
    lowerBounds = list(lp.columnCount(), lp::lowerBound);
    upperBounds = list(lp.columnCount(), lp::upperBound);
  }

  @Override
  public void setColumnBounds(int count, int[] columns, double[] lower, double[] upper) {
    for (int k = 0; k < count; k++) {
      lowerBounds[columns[k]] = lower[k];
      upperBounds[columns[k]] = upper[k];
    }
  }

  @Override
  public LpStatus solve(LpMethod method, BooleanSupplier stop) {
    try (Driver driver = new Driver("Clp", executable, arguments)) {
      send(driver);
      // The driver answers once when it has loaded the LP. Clp's own limit misses its presolve.
      driver.receive();
      if (!driver.answersWithin(timeLimit - seconds)) {
        seconds = timeLimit;
        return LpStatus.STOPPED;
      }
      double[] verdict = driver.receive();
      seconds += verdict[0];
      objective = verdict[2] + lp.constant();
      primal = driver.receive();
      activities = driver.receive();
      duals = driver.receive();
      return switch ((int) verdict[1]) {
        case 0 -> LpStatus.OPTIMAL;
        case 1 -> LpStatus.INFEASIBLE;
        case 2 -> LpStatus.UNBOUNDED;
        default -> LpStatus.FAILED;
      };
    } catch (IOException e) {
      throw new UncheckedIOException(String.valueOf(e.getMessage()), e);
    }
  }

  private void send(Driver driver) throws IOException {
    int entries = lp.rowStart(lp.rowCount());
    driver.send(list(lp.columnCount(), lp::cost));
    driver.send(lowerBounds);
    driver.send(upperBounds);
    driver.send(list(lp.rowCount(), lp::rowLowerBound));
    driver.send(list(lp.rowCount(), lp::rowUpperBound));
    driver.send(IntStream.rangeClosed(0, lp.rowCount()).map(lp::rowStart).toArray());
    driver.send(IntStream.range(0, entries).map(lp::entryColumn).toArray());
    driver.send(list(entries, lp::entryValue));
  }

  private static double[] list(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  @Override
  public double objective() {
    return objective;
  }

  /** Takes Clp's word that its solution is optimal. */
  @Override
  public double bound() {
    return objective;
  }

  @Override
  public double[] primal() {
    return primal;
  }

  @Override
  public double[] activities() {
    return activities;
  }

  @Override
  public double[] duals() {
    return duals;
  }

  @Override
  public int[] basis() {
    return new int[0];
  }

  @Override
  public void setBasis(int[] basis) {}

  @Override
  public void setIntegerGap(double gap) {}

  @Override
  public void setRowBounds(int count, int[] rows, double[] lower, double[] upper) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void setCosts(int count, int[] columns, double[] costs) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void setCoefficient(int row, int column, double value) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void addRows(
      int count, double[] lower, double[] upper, int[] start, int[] columns, double[] values) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void deleteRows(int count, int[] rows) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() {}
}
