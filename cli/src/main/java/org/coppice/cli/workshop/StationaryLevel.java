package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.text;

import org.coppice.cli.report.Text;
import org.coppice.cli.workshop.Findings.Claim;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.check.AkellaKumar;
import org.coppice.flowcontrol.policy.WorkshopSolver;

/** The one machine's hedging level over an infinite horizon, and that of continuous time. */
record StationaryLevel(Workshop workshop, double level, double closedForm) {
  static StationaryLevel of(WorkshopSolver solver, Workshop finite, double discountRate) {
    Workshop workshop = finite.toBuilder().stationary().discountRate(discountRate).build();
    return new StationaryLevel(
        workshop,
        Quantities.of(Proofs.require(solver.hedgingPoint(workshop)).levels(), "P1"),
        AkellaKumar.of(workshop).hedgingLevel());
  }

  String label() {
    return "Stationary, discount rate " + text(workshop.discountRate());
  }

  Claim claim() {
    double unit = workshop.step(0) * workshop.parts().get(0).demand(0);
    return new Claim(
        "Figure 3",
        "The program's hedging level approximates the stationary one.",
        "With no horizon, step %s and discount rate %s, it is %s. Akella and Kumar's is %s."
            .formatted(
                text(workshop.step(0)),
                text(workshop.discountRate()),
                Text.number(level, 3),
                Text.number(closedForm, 3)),
        Math.abs(level - closedForm) <= unit / 2);
  }
}
