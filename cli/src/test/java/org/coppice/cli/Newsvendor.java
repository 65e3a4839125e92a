package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * An SMPS newsvendor, with edits. Papers cost 1 and sell for 2, and demand is 10 with probability
 * 0.4 or else 14. So the best order is 14, at a cost of 14 - 2 * 12.4.
 */
record Newsvendor(String core, String time, String stoch) {
  static final double OPTIMUM = -10.8;
  static final Newsvendor PLAIN =
      new Newsvendor(
          """
          NAME NEWS
          ROWS
           N COST
           L BUDGET
           L STOCK
           L DEMAND
          COLUMNS
           BUY COST 1 BUDGET 1
           BUY STOCK -1
           SELL COST -2 STOCK 1
           SELL DEMAND 1
          RHS
           RHS BUDGET 20 DEMAND 12
          ENDATA
          """,
          """
          TIME NEWS
          PERIODS
           BUY BUDGET MORNING
           SELL STOCK DAY
          ENDATA
          """,
          """
          STOCH NEWS
          INDEP DISCRETE
           RHS DEMAND 10 DAY 0.4
           RHS DEMAND 14 DAY 0.6
          ENDATA
          """);

  /** All demand must be met, and the budget is 12. */
  static final Newsvendor INFEASIBLE =
      PLAIN.with(" L DEMAND", " E DEMAND").with("BUDGET 20", "BUDGET 12");

  /** Demand is uniform between 10 and 14: order the median, at a cost of 12 - 2 * 11.5. */
  static final Newsvendor UNIFORM =
      PLAIN.with("DISCRETE", "UNIFORM").with("10 DAY 0.4\n RHS DEMAND 14 DAY 0.6", "10 DAY 14");

  Newsvendor with(String old, String replacement) {
    assertThat(core + time + stoch).contains(old);
    return new Newsvendor(
        core.replace(old, replacement),
        time.replace(old, replacement),
        stoch.replace(old, replacement));
  }

  /** Writes the three files, and returns their stem. */
  Path in(Path folder) throws IOException {
    Files.writeString(folder.resolve("news vendor.cor"), core);
    Files.writeString(folder.resolve("news vendor.tim"), time);
    Files.writeString(folder.resolve("news vendor.sto"), stoch);
    return folder.resolve("news vendor");
  }
}
