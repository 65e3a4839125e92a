package org.coppice.flowcontrol.policy;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;
import org.coppice.solver.ConfidenceInterval;

/**
 * What a plant is judged by, as 95% intervals over simulated runs. Stocks are means over the
 * horizon, and costs are totals. Immutable.
 */
public final class Performance {
  private final Workshop workshop;
  private final List<Tally> runs;
  private final double horizon;

  Performance(Workshop workshop, List<Tally> runs) {
    this.workshop = workshop;
    this.runs = runs;
    horizon = workshop.horizon();
  }

  /** Returns the share of all demand that is met at once, because its part has no backlog. */
  public ConfidenceInterval serviceLevel() {
    return mean(run -> share(sum(run.served), sum(run.demanded)));
  }

  /** Returns the share of a part's demand that is met at once. */
  public ConfidenceInterval serviceLevel(String part) {
    int p = part(part);
    return mean(run -> share(run.served[p], run.demanded[p]));
  }

  /** Returns the number of parts owed. */
  public ConfidenceInterval backlog() {
    return mean(run -> sum(run.backlog) / horizon);
  }

  /** Returns how many of a part are owed. */
  public ConfidenceInterval backlog(String part) {
    int p = part(part);
    return mean(run -> run.backlog[p] / horizon);
  }

  /** Returns the number of finished parts in stock. */
  public ConfidenceInterval inventory() {
    return mean(run -> sum(run.inventory) / horizon);
  }

  /** Returns how many of a finished part are in stock. */
  public ConfidenceInterval inventory(String part) {
    int p = part(part);
    return mean(run -> run.inventory[p] / horizon);
  }

  /** Returns the number of parts in all buffers. */
  public ConfidenceInterval workInProcess() {
    return mean(run -> run.workInProcess / horizon);
  }

  /** Returns the good parts finished per unit of time. */
  public ConfidenceInterval throughput() {
    return mean(run -> sum(run.finished) / horizon);
  }

  /** Returns how many of a part are finished per unit of time. */
  public ConfidenceInterval throughput(String part) {
    int p = part(part);
    return mean(run -> run.finished[p] / horizon);
  }

  /** Returns the share of all time, up or down, for which a machine works. */
  public ConfidenceInterval utilisation(String machine) {
    int m = workshop.machines().stream().map(Machine::name).toList().indexOf(machine);
    checkArgument(m >= 0, "there is no machine %s", machine);
    return mean(run -> run.busy[m] / horizon / workshop.machines().get(m).count());
  }

  /** Returns the cost of the parts in buffers. */
  public ConfidenceInterval wipCost() {
    return mean(run -> run.wipCost);
  }

  /** Returns the cost of finished parts in stock. */
  public ConfidenceInterval inventoryCost() {
    return mean(run -> run.inventoryCost);
  }

  /** Returns the cost of parts owed. */
  public ConfidenceInterval backlogCost() {
    return mean(run -> run.backlogCost);
  }

  private int part(String name) {
    int p = workshop.parts().stream().map(Part::name).toList().indexOf(name);
    checkArgument(p >= 0, "there is no part %s", name);
    return p;
  }

  private ConfidenceInterval mean(ToDoubleFunction<Tally> measure) {
    return ConfidenceInterval.ofMean(
        runs.stream().mapToDouble(measure).toArray(), Trajectories.CONFIDENCE);
  }

  private static double share(double served, double demanded) {
    return demanded > 0 ? served / demanded : 1;
  }

  private static double sum(double[] values) {
    return Arrays.stream(values).sum();
  }
}
