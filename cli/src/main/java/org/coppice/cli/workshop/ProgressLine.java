package org.coppice.cli.workshop;

import org.coppice.cli.command.Console;
import org.coppice.flowcontrol.policy.WorkshopSolver;

/** Shows how far the work has come, no more than once in two seconds. */
final class ProgressLine implements WorkshopSolver.Progress {
  private static final long PAUSE_NANOSECONDS = 2_000_000_000;

  private final Console console;
  private final String things;
  private long shown = System.nanoTime();

  ProgressLine(Console console, String things) {
    this.console = console;
    this.things = things;
  }

  @Override
  public void update(int done, int total) {
    if (System.nanoTime() - shown >= PAUSE_NANOSECONDS) {
      shown = System.nanoTime();
      console.progress("  " + done + " of " + total + " " + things);
    }
  }
}
