package org.coppice.benders.pass;

import org.coppice.benders.layout.Group;
import org.coppice.internal.Risk;
import org.coppice.internal.ScaledProgram;

/** Applies each group's own risk measure to the scaled costs of its branches. */
public record GroupRisk(ScaledProgram scaled) {
  public Risk.Weighting weigh(Group group, double[] costs) {
    return Risk.of(scaled, group.risk()).weigh(group.weights(), costs);
  }
}
