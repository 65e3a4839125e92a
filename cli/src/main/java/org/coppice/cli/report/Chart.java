package org.coppice.cli.report;

import java.util.LinkedHashMap;
import java.util.Map;

/** A figure's data. How each kind looks is decided in {@code report.js}. */
public abstract sealed class Chart permits LineChart, FanChart, HeatMap, Diagram {
  private final String title;
  private final Map<String, Object> data = new LinkedHashMap<>();

  Chart(String kind, String title) {
    this.title = title;
    data.put("kind", kind);
  }

  final String title() {
    return title;
  }

  final Map<String, Object> data() {
    return data;
  }
}
