package org.coppice.flowcontrol.policy;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Rates;

/** A {@link FeedbackLaw} on the numbers of a {@link Floor}. */
@FunctionalInterface
interface Control {
  /** What a control sees, and the rates that it sets. */
  final class Panel {
    int period;
    final int[] down;
    final double[] stocks;
    final double[] demand;
    final double[] release;
    final double[] processing;

    Panel(Floor floor) {
      down = floor.workshop.machines().stream().mapToInt(Machine::initiallyDown).toArray();
      stocks = floor.workshop.initialStocks().values().stream().mapToDouble(x -> x).toArray();
      demand = new double[floor.workshop.parts().size()];
      release = new double[floor.lines.length];
      processing = new double[floor.activities.size()];
    }
  }

  /** Sets the panel's rates. */
  void steer(Panel panel);

  static Control of(Floor floor, FeedbackLaw law) {
    List<Machine> machines = floor.workshop.machines();
    List<String> parts = floor.workshop.parts().stream().map(Part::name).toList();
    return panel -> {
      Rates rates =
          law.rates(
              panel.period,
              MachineState.of(machines, machine -> panel.down[machines.indexOf(machine)]),
              named(floor.stocks, panel.stocks),
              named(parts, panel.demand));
      Arrays.setAll(panel.release, r -> rates.release().getOrDefault(floor.lines[r].name(), 0.0));
      Arrays.setAll(
          panel.processing,
          a -> rates.processing().getOrDefault(floor.activities.get(a).name(), 0.0));
    };
  }

  static Map<String, Double> named(List<String> names, double[] values) {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int k = 0; k < values.length; k++) {
      map.put(names.get(k), values[k]);
    }
    return Collections.unmodifiableMap(map);
  }
}
