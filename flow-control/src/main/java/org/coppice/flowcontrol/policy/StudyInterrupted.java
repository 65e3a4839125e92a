package org.coppice.flowcontrol.policy;

import java.util.List;
import java.util.concurrent.CancellationException;

/** A {@link WorkshopSolver} was cancelled. What it had finished on this machine is kept here. */
public final class StudyInterrupted extends CancellationException {
  private final List<?> finished;

  StudyInterrupted(List<?> finished) {
    this.finished = List.copyOf(finished);
  }

  /** Returns the finished hedging points, in the order in which they were asked for. */
  public List<HedgingPoint> hedgingPoints() {
    return only(HedgingPoint.class);
  }

  /** Returns the finished points of a grid. */
  public List<GridPoint> gridPoints() {
    return only(GridPoint.class);
  }

  private <T> List<T> only(Class<T> kind) {
    return finished.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
