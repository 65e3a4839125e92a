package org.coppice.fit;

import java.util.List;
import org.hipparchus.linear.RealMatrix;

/** One period of an autoregression. Its forecasts and the history's means are by series. */
record Season(List<Forecast> forecasts, Noise noise, RealMatrix covariance, double[] means) {
  Season(List<Forecast> forecasts, Noise noise, double[] means) {
    this(forecasts, noise, noise.covariance(), means);
  }
}
