package org.coppice.solver;

import java.util.List;
import java.util.Optional;
import org.coppice.lp.LinearProgram;
import org.jspecify.annotations.Nullable;

/** Where and why a program is infeasible or unbounded, or a solve failed. */
public final class Diagnosis {
  private final String message;
  private final int stage;
  private final List<String> scenario;
  private final List<String> rows;
  private final List<String> variables;
  private final @Nullable LinearProgram subproblem;

  /** Creates a diagnosis. The accessors explain the arguments. */
  public Diagnosis(
      String message,
      int stage,
      List<String> scenario,
      List<String> rows,
      @Nullable LinearProgram subproblem) {
    this(message, stage, scenario, rows, List.of(), subproblem);
  }

  /** Creates a diagnosis that also names variables. */
  public Diagnosis(
      String message,
      int stage,
      List<String> scenario,
      List<String> rows,
      List<String> variables,
      @Nullable LinearProgram subproblem) {
    this.variables = List.copyOf(variables);
    this.message = message;
    this.stage = stage;
    this.scenario = List.copyOf(scenario);
    this.rows = List.copyOf(rows);
    this.subproblem = subproblem;
  }

  /** Returns the whole explanation, for people. */
  public String message() {
    return message;
  }

  /** Returns the index of the stage concerned. */
  public int stage() {
    return stage;
  }

  /** Returns the nodes on the way there, from the root, each with the number of its outcome. */
  public List<String> scenario() {
    return scenario;
  }

  /** Returns the names of the constraints in conflict, if any. */
  public List<String> rows() {
    return rows;
  }

  /** Returns the names of the variables that can move without limit, if any. */
  public List<String> variables() {
    return variables;
  }

  /** Returns the LP that is infeasible or could not be solved, as the back end saw it: scaled. */
  public Optional<LinearProgram> subproblem() {
    return Optional.ofNullable(subproblem);
  }

  @Override
  public String toString() {
    return message;
  }
}
