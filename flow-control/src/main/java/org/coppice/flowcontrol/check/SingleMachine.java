package org.coppice.flowcontrol.check;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.stream.IntStream;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;

/** The six numbers of the paper's section 5. */
record SingleMachine(
    double failure,
    double repair,
    double capacity,
    double demand,
    double inventoryCost,
    double backlogCost) {

  static SingleMachine of(Workshop workshop) {
    checkArgument(
        workshop.machines().size() == 1
            && workshop.routes().size() == 1
            && workshop.routes().get(0).operations().size() == 1,
        "this check needs one machine and one part, made in one step");
    Machine machine = workshop.machines().get(0);
    Part part = workshop.parts().get(0);
    checkArgument(
        IntStream.range(0, workshop.periods()).allMatch(k -> part.demand(k) == part.demand(0)),
        "this check needs a constant demand");
    return new SingleMachine(
        machine.failureRate(),
        machine.repairRate(),
        1 / workshop.routes().get(0).operations().get(0).time(),
        part.demand(0),
        part.inventoryCost(),
        part.backlogCost());
  }

  double costRate(double surplus) {
    return surplus > 0 ? inventoryCost * surplus : -backlogCost * surplus;
  }
}
