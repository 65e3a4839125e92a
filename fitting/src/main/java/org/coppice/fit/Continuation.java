package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

/** The place at which a history's observations end, and from which a fit goes on. */
record Continuation(History recent, int path, int last) {
  static Continuation of(Fit fit, History history) {
    int periods = fit.periods().size();
    checkArgument(
        history.periods().size() == periods,
        "the history has %s periods in a path, and the fit has %s",
        history.periods().size(),
        periods);
    History recent = history.select(fit.series());
    int step = recent.lastCompleteStep();
    checkArgument(
        fit.repeats() || step % periods < periods - 1,
        "the paths are independent, and the last one is complete, so nothing follows it");
    return new Continuation(recent, step / periods, step % periods);
  }

  /** Returns the period that comes next. */
  int period() {
    return (last + 1) % recent.periods().size();
  }

  /** Returns the values of some periods before that, which may be missing. */
  double[] lag(int lag) {
    return recent.at(path, last + 1 - lag);
  }
}
