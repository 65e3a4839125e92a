package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.coppice.fit.csv.Numbering;
import org.coppice.io.files.Listing;
import org.coppice.model.ProgramBuilder;
import org.jspecify.annotations.Nullable;

/**
 * A periodic autoregression. In each period, a series has a forecast: an intercept, plus
 * coefficients times the values of some periods before, which are called lags. Its value is the
 * forecast plus noise, or times noise. The noise of all series is drawn together.
 *
 * <p>Periods and series are given by their positions, from 0, and lags count from 1.
 */
public final class Autoregression implements Fit {
  /** The choices of a fit. */
  public static final class Builder {
    private @Nullable Integer order;
    private @Nullable Boolean crossLags;
    private boolean multiplicative;
    private int outcomes = 20;
    private long seed = 1;

    private Builder() {}

    /** Sets the number of lags. By default each equation gets up to 6, by Schwarz's criterion. */
    public Builder order(int lags) {
      checkArgument(lags >= 0, "the order cannot be negative");
      order = lags;
      return this;
    }

    /** Says whether a series depends on the lags of the others. By default that criterion does. */
    public Builder crossLags(boolean enabled) {
      crossLags = enabled;
      return this;
    }

    /**
     * Makes the noise a factor. No coefficient or factor is then negative, so no value can be,
     * which suits inflows.
     */
    public Builder multiplicative(boolean enabled) {
      multiplicative = enabled;
      return this;
    }

    /** Sets the most outcomes that the noise has in a period. The default is 20. */
    public Builder outcomes(int count) {
      checkArgument(count >= 1, "the noise needs at least one outcome");
      outcomes = count;
      return this;
    }

    /** Sets the seed with which residuals are clustered into outcomes. */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /**
     * Fits by least squares.
     *
     * @throws IllegalArgumentException if there is too little data, or nothing in it varies
     */
    public Autoregression fit(History history) {
      List<String> warnings = DataCheck.byPeriod(history, 3, "an autoregression");
      List<Season> seasons = new ArrayList<>();
      for (int t = 0; t < history.periods().size(); t++) {
        LagRegression regression = new LagRegression(history, t, order, crossLags, multiplicative);
        seasons.add(
            new Season(
                regression.forecasts,
                Noise.of(regression.residuals(), multiplicative, outcomes, seed + t),
                regression.means()));
      }
      LagProcess process = new LagProcess(history, List.copyOf(seasons), multiplicative);
      List<String> negative = process.turningNegative(history);
      if (!negative.isEmpty()) {
        warnings.add(
            Listing.some(negative)
                + " is never negative in the history, but can be in the fit; multiplicative noise"
                + " prevents that");
      }
      return new Autoregression(process, 0, lag -> process.season(-lag).means(), warnings);
    }
  }

  private final LagProcess process;
  private final int firstPeriod;
  private final double[][] initial;
  private final List<String> warnings;

  private Autoregression(
      LagProcess process, int firstPeriod, IntFunction<double[]> initial, List<String> warnings) {
    this.process = process;
    this.firstPeriod = firstPeriod;
    this.initial =
        IntStream.rangeClosed(1, process.order()).mapToObj(initial).toArray(double[][]::new);
    this.warnings = List.copyOf(warnings);
  }

  /** Starts a fit with the default choices. */
  public static Builder builder() {
    return new Builder();
  }

  /** Fits with the default choices. */
  public static Autoregression fit(History history) {
    return builder().fit(history);
  }

  /**
   * Returns the same equations, starting in the period after a history's last observation, with its
   * values as lags. Otherwise they start in the first period, with the periods' means.
   */
  public Autoregression continuing(History recent) {
    Continuation end = Continuation.of(this, recent);
    IntFunction<double[]> lags =
        lag -> {
          double[] values = end.lag(lag).clone();
          double[] means = process.season(end.period() - lag).means();
          Arrays.setAll(values, k -> Double.isNaN(values[k]) ? means[k] : values[k]);
          return values;
        };
    return new Autoregression(process, end.period(), lags, warnings);
  }

  @Override
  public List<String> series() {
    return process.series();
  }

  @Override
  public List<String> periods() {
    return process.periods();
  }

  @Override
  public boolean repeats() {
    return process.repeats();
  }

  @Override
  public int firstPeriod() {
    return firstPeriod;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  /** Returns whether the noise multiplies the forecast. */
  public boolean isMultiplicative() {
    return process.multiplicative();
  }

  /** Returns the longest lag of a series that any equation uses. So many states it needs. */
  public int depth(int series) {
    return process.depth(series);
  }

  /** Returns the intercept of a series in a period. */
  public double intercept(int period, int series) {
    return season(period).forecasts().get(series).intercept();
  }

  /** Returns what a lag of some series adds, for each unit, to the forecast of a series. */
  public double coefficient(int period, int series, int lag, int laggedSeries) {
    checkArgument(lag >= 1, "lags count from 1");
    return season(period).forecasts().get(series).coefficient(lag, laggedSeries);
  }

  /** Returns the value that a lag has in the first stage. */
  public double initialValue(int lag, int series) {
    return initial[lag - 1][series];
  }

  /** Returns the outcomes of the noise in a period, each with a value for each series. */
  public double[][] noise(int period) {
    return Arrays.stream(season(period).noise().outcomes())
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  /** Returns the probabilities of those outcomes. */
  public double[] noiseProbabilities(int period) {
    return season(period).noise().probabilities().clone();
  }

  /** Returns the covariance of the noise of two series in a period. */
  public double noiseCovariance(int period, int series, int otherSeries) {
    return season(period).covariance().getEntry(series, otherSeries);
  }

  @Override
  public History sample(int paths, long seed) {
    checkArgument(paths >= 1, "there must be at least one path");
    RandomGenerator random = new SplittableRandom(seed);
    int length = periods().size();
    double[][][] values = new double[paths][length][];
    for (int step = 0; step < paths * length; step++) {
      int now = step;
      values[step / length][step % length] =
          process.draw(
              step,
              lag ->
                  now < lag
                      ? process.season(now - lag).means()
                      : values[(now - lag) / length][(now - lag) % length],
              random);
    }
    return new History(series(), Numbering.upTo(paths), periods(), values, repeats());
  }

  @Override
  public Feed feed(ProgramBuilder model) {
    return new Feed(this, model, new LagUnrolling(this, model));
  }

  private Season season(int period) {
    return process.seasons().get(period);
  }
}
