package org.coppice.cli.fit;

import java.util.ArrayList;
import java.util.List;
import org.coppice.fit.Autoregression;

/** An earlier value of a series, which is a state of an autoregression. */
record Lag(String name, int series, int lag) {
  /** Returns all of them, each series' from the latest. */
  static List<Lag> of(Autoregression fit) {
    List<Lag> lags = new ArrayList<>();
    for (int k = 0; k < fit.series().size(); k++) {
      for (int lag = 1; lag <= fit.depth(k); lag++) {
        lags.add(new Lag(fit.series().get(k) + "[t-" + lag + "]", k, lag));
      }
    }
    return lags;
  }

  /** Returns its coefficient in the forecast of a series. */
  double in(Autoregression fit, int period, int forecast) {
    return fit.coefficient(period, forecast, lag, series);
  }
}
