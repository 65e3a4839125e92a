package org.coppice.benders.tuning;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Doubles;
import com.google.common.reflect.Reflection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The numbers that trade one kind of work for another. None of them can make a bound wrong. For a
 * sensitivity run, the system property {@code coppice.tuning.NAME} replaces the one of that name.
 */
public final class Tuning {
  /** The exact budget that keeps a pass within about half a gigabyte. */
  public static final long DEFAULT_BUDGET = 2_000_000;

  private static final String PREFIX = "coppice.tuning.";

  /** The range of each kind of number. */
  private enum Range {
    COUNT("a whole number from 1"),
    SHARE("a number above 0 and below 1"),
    AMOUNT("a number above 0");

    private final String words;

    Range(String words) {
      this.words = words;
    }

    boolean contains(double value) {
      return value > 0
          && switch (this) {
            case COUNT -> value == (int) value;
            case SHARE -> value < 1;
            case AMOUNT -> Double.isFinite(value);
          };
    }
  }

  private static final Map<String, Range> RANGES = new ConcurrentHashMap<>();

  private Tuning() {}

  static int count(String name, int usual) {
    return (int) read(name, usual, Range.COUNT);
  }

  static double share(String name, double usual) {
    return read(name, usual, Range.SHARE);
  }

  static double amount(String name, double usual) {
    return read(name, usual, Range.AMOUNT);
  }

  /** A class that fails to load could not say why, so {@link #changes} reports a bad value. */
  private static double read(String name, double usual, Range range) {
    RANGES.put(name, range);
    double given = given(name);
    return range.contains(given) ? given : usual;
  }

  private static double given(String name) {
    String text = System.getProperty(PREFIX + name);
    Double value = text == null ? null : Doubles.tryParse(text);
    return value == null ? Double.NaN : value;
  }

  /**
   * Returns a warning for each number that a system property replaces.
   *
   * @throws IllegalArgumentException if there is no such number, or the value is out of its range
   */
  public static List<String> changes() {
    List<String> warnings = new ArrayList<>();
    for (String key : new TreeSet<>(System.getProperties().stringPropertyNames())) {
      if (key.startsWith(PREFIX)) {
        Reflection.initialize(
            ChoiceTuning.class,
            PassTuning.class,
            TwoStageTuning.class,
            StoppingTuning.class,
            HullTuning.class,
            PartitionTuning.class,
            IntegerTuning.class,
            RaceTuning.class,
            WorkTuning.class);
        String name = key.substring(PREFIX.length());
        Range range = RANGES.get(name);
        checkArgument(range != null, "the property %s names no tuning constant", key);
        checkArgument(range.contains(given(name)), "the property %s must be %s", key, range.words);
        warnings.add("the property " + key + " changes the engine's tuning");
      }
    }
    return warnings;
  }
}
