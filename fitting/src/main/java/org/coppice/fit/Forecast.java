package org.coppice.fit;

import java.util.List;
import java.util.function.IntFunction;

/** The expected value of one series in one period, given the periods before. */
record Forecast(double intercept, List<Term> terms) {
  record Term(int lag, int series, double coefficient) {}

  double coefficient(int lag, int series) {
    return terms.stream()
        .filter(term -> term.lag == lag && term.series == series)
        .mapToDouble(Term::coefficient)
        .sum();
  }

  /** Returns the forecast, given the values of all series at each lag. */
  double at(IntFunction<double[]> lags) {
    double sum = intercept;
    for (Term term : terms) {
      sum += term.coefficient * lags.apply(term.lag)[term.series];
    }
    return sum;
  }
}
