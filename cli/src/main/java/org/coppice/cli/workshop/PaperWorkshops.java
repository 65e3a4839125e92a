package org.coppice.cli.workshop;

import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopBuilder;

/** The three workshops of Haurie and Moresino (1999). */
final class PaperWorkshops {
  private PaperWorkshops() {}

  static Workshop oneMachine(int periods, double step) {
    return Workshop.builder("one-machine")
        .periods(periods)
        .step(step)
        .addMachine(Machine.unreliable("M1", 0.01, 0.09))
        .addPart(Part.of("P1", 0.5, 1, 10))
        .addRoute("P1", step("M1", 1))
        .build();
  }

  static Workshop twoMachine() {
    return Workshop.builder("two-machine")
        .periods(8)
        .addMachine(Machine.unreliable("M1", 0.3, 0.8))
        .addMachine(Machine.unreliable("M2", 0.1, 0.5))
        .addPart(Part.of("P1", 200, 5, 8))
        .addPart(Part.of("P2", 200, 5, 8))
        .addRoute("P1", step("M1", 0.004))
        .addRoute("P1", step("M2", 0.008))
        .addRoute("P2", step("M1", 0.008))
        .addRoute("P2", step("M2", 0.004))
        .build();
  }

  /** The routes are reconstructed from the processing times. */
  static Workshop sixMachine() {
    WorkshopBuilder builder =
        Workshop.builder("six-machine")
            .periods(5)
            .addMachine(Machine.unreliable("M1", 0.1, 0.4))
            .addMachine(Machine.unreliable("M2", 0.2, 0.7))
            .addMachine(Machine.unreliable("M3", 0.1, 0.4))
            .addMachine(Machine.reliable("M4"))
            .addMachine(Machine.reliable("M5"))
            .addMachine(Machine.reliable("M6"));
    for (int part = 1; part <= 4; part++) {
      builder.addPart(Part.of("P" + part, 100, 5, 50));
    }
    return builder
        .addRoute("P1", step("M1", 0.005), step("M4", 0.005))
        .addRoute("P1", step("M2", 0.01), step("M5", 0.015))
        .addRoute("P2", step("M1", 0.006), step("M4", 0.006))
        .addRoute("P2", step("M3", 0.006), step("M6", 0.006))
        .addRoute("P3", step("M2", 0.01), step("M5", 0.01))
        .addRoute("P3", step("M3", 0.005), step("M6", 0.005))
        .addRoute("P4", step("M2", 0.006), step("M5", 0.006))
        .build();
  }

  private static Operation step(String machine, double time) {
    return Operation.on(machine, time).withWipCost(1);
  }
}
