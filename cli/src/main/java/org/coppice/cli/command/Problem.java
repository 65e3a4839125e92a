package org.coppice.cli.command;

import java.io.PrintWriter;
import java.util.Map;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;

/** What was read from the input files: a program, and how its field likes to see results. */
@FunctionalInterface
public interface Problem {
  /** Returns the program as the files state it. */
  StochasticProgram program();

  /** Prints the decisions to take now. The result has a solution. */
  default void printDecisions(Result result, PrintWriter out) {
    Decisions.print(result.firstStage(), out);
  }

  /** Adds sections on the problem and its decisions. The result may have no solution. */
  default void describe(Result result, Report report) {
    Map<String, Double> values = result.firstStage();
    if (!values.isEmpty()) {
      Table table = new Table("Variable", "Value");
      values.forEach(table::row);
      report.section("First stage").table(table);
    }
  }
}
