package org.coppice.flowcontrol.policy;

import java.io.Serializable;
import java.util.Map;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Rates;

/** A rule that turns what is seen in a workshop into rates. Several threads may ask it at once. */
@FunctionalInterface
public interface FeedbackLaw extends Serializable {
  /** Returns the rates for a period, counted from 0, given the machines and all the stocks. */
  Rates rates(int period, MachineState state, Map<String, Double> stocks);

  /** Returns the rates given also the period's demand for each part, which may be random. */
  default Rates rates(
      int period, MachineState state, Map<String, Double> stocks, Map<String, Double> demands) {
    return rates(period, state, stocks);
  }
}
