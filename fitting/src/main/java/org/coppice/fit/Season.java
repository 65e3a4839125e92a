package org.coppice.fit;

import java.util.List;

/** One period of an autoregression. Its forecasts and the history's means are by series. */
record Season(List<Forecast> forecasts, Noise noise, double[] means) {}
