package org.coppice.flowcontrol;

import java.nio.file.Path;
import java.util.Map;

/** The workshops in test-data. */
public final class Workshops {
  /** The stocks of the paper's Figure 14, unrounded. */
  public static final Map<String, Double> FIGURE_14 =
      Map.of(
          "P1.r1.s2",
          280.0 / 3,
          "P2.r1.s2",
          200.0 / 3,
          "P2.r2.s2",
          200.0 / 3,
          "P3.r2.s2",
          40.0,
          "P4.r1.s2",
          700.0 / 3,
          "P1",
          100.0,
          "P2",
          100.0,
          "P3",
          100.0);

  private Workshops() {}

  public static Path file(String name) {
    return Path.of(System.getProperty("coppice.root"), "test-data", "workshops", name + ".toml");
  }

  public static Workshop read(String name) {
    return WorkshopReader.read(file(name));
  }

  public static Workshop read(String name, int periods) {
    return WorkshopReader.read(file(name), builder -> builder.periods(periods));
  }
}
