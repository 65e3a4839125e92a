package org.coppice.cli.command;

import org.coppice.model.StochasticProgram;

/** The risk measures that the command line asks for. */
public interface RiskChoice {
  /** Returns a program with these measures. */
  StochasticProgram apply(StochasticProgram program);

  /** Returns whether none but the expectation is asked for. */
  boolean isNeutral();

  /** Returns whether a measure is given for a node by its name. */
  boolean namesNode();
}
