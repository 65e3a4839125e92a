package org.coppice.flowcontrol;

/** How a program tells which machines are up. Both ways have the same optimum. */
public enum Formulation {
  /** A node for each period and machine state. Each unreliable machine doubles their number. */
  CHAIN,
  /**
   * A state variable and a distribution for each unreliable machine. The program grows in
   * proportion to their number. It cannot have joint transitions, a terminal cost or an infinite
   * horizon.
   */
  FACTORED;

  private static final int FEWEST_STATES = 32;

  /** Trees of more scenarios than this are not solved exactly in either form. */
  private static final double MOST_SCENARIOS = 1e11;

  /** A chain of half as many states is kept for longer, since it may still prove an optimum. */
  private static final double MOST_SCENARIOS_OF_FEWER_STATES = 1e50;

  /** Returns the form that is solved faster: the chain, unless both it and its tree are large. */
  public static Formulation suitedTo(Workshop workshop) {
    double states = workshop.machineStateCount();
    double most = states >= FEWEST_STATES ? MOST_SCENARIOS : MOST_SCENARIOS_OF_FEWER_STATES;
    boolean large = 2 * states >= FEWEST_STATES && Math.pow(states, workshop.periods() - 1) > most;
    return large && MachineFactors.canModel(workshop) ? FACTORED : fitting(workshop);
  }

  /** Returns the chain wherever it fits in memory. */
  static Formulation fitting(Workshop workshop) {
    return MachineChain.fits(workshop)
            || workshop.machineStateCount() < FEWEST_STATES
            || !MachineFactors.canModel(workshop)
        ? CHAIN
        : FACTORED;
  }
}
