package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.io.files.Log;

/** The place at which a history's observations end, and the fit's period that comes next. */
record Continuation(History recent, int path, int last, int period) {
  static Continuation of(Fit fit, History history) {
    int periods = fit.periods().size();
    int shift = Alignment.find(fit.periods(), history, Log::warn);
    History recent = history.select(fit.series());
    int step = recent.lastCompleteStep();
    int next = Math.floorMod(step + 1 - shift, periods);
    checkArgument(
        fit.repeats() || next > 0,
        "the paths are independent, and the last one is complete, so nothing follows it");
    return new Continuation(
        recent, step / history.periods().size(), step % history.periods().size(), next);
  }

  /** Returns the values of some periods before that, which may be missing. */
  double[] lag(int lag) {
    return recent.at(path, last + 1 - lag);
  }
}
