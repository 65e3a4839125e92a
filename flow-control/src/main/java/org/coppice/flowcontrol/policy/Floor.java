package org.coppice.flowcontrol.policy;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;

/**
 * A workshop with numbers in place of names, for simulations. Stocks are numbered as {@link
 * Workshop#initialStocks} lists them.
 */
final class Floor implements Serializable {
  /** A step on one machine. */
  record Activity(String name, int number, int machine, double time) implements Serializable {}

  /** A step of a route, with the number of its buffer. */
  record Station(int buffer, Operation operation, Activity[] activities) implements Serializable {}

  /** A route, with the position of its part. */
  record Line(String name, int part, Station[] stations) implements Serializable {}

  final Workshop workshop;
  final List<String> stocks;
  final Line[] lines;
  final List<Activity> activities = new ArrayList<>();
  final int buffers;

  Floor(Workshop workshop) {
    this.workshop = workshop;
    stocks = List.copyOf(workshop.initialStocks().keySet());
    List<String> parts = workshop.parts().stream().map(Part::name).toList();
    List<String> machines = workshop.machines().stream().map(Machine::name).toList();
    lines = new Line[workshop.routes().size()];
    int buffer = 0;
    for (int r = 0; r < lines.length; r++) {
      Route route = workshop.routes().get(r);
      Station[] stations = new Station[route.operations().size()];
      for (int s = 0; s < stations.length; s++) {
        stations[s] = new Station(buffer++, route.operations().get(s), add(route, s, machines));
      }
      lines[r] = new Line(route.name(), parts.indexOf(route.part()), stations);
    }
    buffers = buffer;
  }

  private Activity[] add(Route route, int step, List<String> machines) {
    List<Operation.Option> options = route.operations().get(step).options();
    Activity[] added = new Activity[options.size()];
    for (int o = 0; o < added.length; o++) {
      int machine = machines.indexOf(options.get(o).machine());
      added[o] =
          new Activity(route.activity(step, o), activities.size(), machine, options.get(o).time());
      activities.add(added[o]);
    }
    return added;
  }
}
