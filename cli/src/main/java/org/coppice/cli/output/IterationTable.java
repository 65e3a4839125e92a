package org.coppice.cli.output;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.cli.report.Text;
import org.jspecify.annotations.Nullable;

/** Shows passes as they end, less often as time goes on, and remembers them for the report. */
public final class IterationTable implements IterationListener {
  private static final int ALWAYS_SHOWN = 10;
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(500);

  /** The benchmark harness asks for more lines, to time a bound by them, and for the work. */
  private static final boolean FINE = "fine".equals(System.getenv("COPPICE_PROGRESS"));

  private static final int FINENESS = FINE ? 50 : 1;
  private static final int WORK_COLUMN = 8;

  private static final int[] WIDTHS = {6, 8, 17, 17, 13, 9, 11, 14, 18, 9};

  private static final String ESTIMATE =
      "  ... the estimate is the mean cost of one pass's few paths, so it can lie beyond a bound";

  private final Consumer<String> lines;
  private final List<Iteration> history = new ArrayList<>();
  private Duration nextLine = Duration.ZERO;
  private @Nullable Iteration unshown;
  private boolean explained;

  public IterationTable(Consumer<String> lines) {
    this.lines = lines;
  }

  @Override
  public void onIteration(Iteration iteration) {
    if (history.isEmpty()) {
      line(
          "Pass",
          "Kind",
          "Lower bound",
          "Upper bound",
          "Estimate",
          "Gap",
          "Cuts",
          "Node solves",
          "Work",
          "Seconds");
    }
    history.add(iteration);
    unshown = iteration;
    if (history.size() <= ALWAYS_SHOWN || iteration.elapsed().compareTo(nextLine) >= 0) {
      flush();
    }
  }

  @Override
  public void onMethod(String method, String reason) {
    flush();
    lines.accept("Strategy: " + method + ", because " + reason + ".");
  }

  @Override
  public void onLongPass(long nodeSolves, Duration elapsed) {
    flush();
    lines.accept(
        "  ... still at work after "
            + Text.seconds(elapsed)
            + " s and "
            + Text.count((double) nodeSolves)
            + " node solves");
  }

  /** Shows the latest pass, unless that has been done. */
  public void flush() {
    if (unshown == null) {
      return;
    }
    line(
        Integer.toString(unshown.number()),
        unshown.isExact() ? "exact" : "sampled",
        finite(unshown.lowerBound(), 10),
        finite(unshown.upperBound(), 10),
        finite(unshown.estimate(), 6),
        finite(Math.max(0, unshown.gap()), 2),
        Text.count((double) unshown.cuts()),
        Text.count((double) unshown.nodeSolves()),
        Text.count((double) unshown.work()),
        Text.seconds(unshown.elapsed()));
    if (!explained && passesItsBound(unshown)) {
      lines.accept(ESTIMATE);
      explained = true;
    }
    Duration now = unshown.elapsed();
    nextLine = now.plus(now.dividedBy(10).plus(SHORTEST_PAUSE).dividedBy(FINENESS));
    unshown = null;
  }

  public List<Iteration> history() {
    return history;
  }

  private static boolean passesItsBound(Iteration pass) {
    return !pass.isExact()
        && (pass.estimate() < pass.lowerBound() || pass.estimate() > pass.upperBound());
  }

  private static String finite(double value, int digits) {
    return Double.isFinite(value) ? Text.number(value, digits) : "-";
  }

  private void line(String... cells) {
    StringBuilder line = new StringBuilder();
    for (int k = 0; k < cells.length; k++) {
      if (FINE || k != WORK_COLUMN) {
        line.append(" ".repeat(Math.max(1, WIDTHS[k] - cells[k].length()))).append(cells[k]);
      }
    }
    lines.accept(line.toString());
  }
}
