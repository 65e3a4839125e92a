package org.coppice.flowcontrol.policy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopBuilder;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.solver.Cancellation;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.SolveOptions;

/** The best plan for the mean demand, if machines never failed but were that much slower. */
final class MeanCapacityPlan {
  private MeanCapacityPlan() {}

  /** Returns the planned stocks at the end of each period. */
  static double[][] stocks(Workshop workshop, SolveOptions options) {
    WorkshopProgram model = WorkshopProgram.of(certain(workshop));
    SolveOptions untimed =
        SolveOptions.defaults()
            .withBackend(options.backend())
            .withThreads(1)
            .withCancellation(Cancellation.when(options::isCancelled));
    NodeSolution node =
        Engine.solved(ExtensiveSolver.create(untimed).solve(model.program()))
            .solution()
            .orElseThrow();
    double[][] stocks = new double[workshop.periods()][];
    for (int period = 0; period < stocks.length; period++) {
      node = period == 0 ? node : node.children().get(0);
      stocks[period] =
          model.stocks(period, node::value).values().stream().mapToDouble(x -> x).toArray();
    }
    return stocks;
  }

  private static Workshop certain(Workshop workshop) {
    WorkshopBuilder copy =
        Workshop.builder(workshop.name())
            .steps(IntStream.range(0, workshop.periods()).mapToDouble(workshop::step).toArray());
    Map<String, Double> speeds = new HashMap<>();
    for (Machine machine : workshop.machines()) {
      double speed = machine.count() * machine.availability();
      speeds.put(machine.name(), speed > 0 ? speed : 1);
      copy.addMachine(Machine.reliable(machine.name()).withInitiallyUp(speed > 0));
    }
    for (Part part : workshop.parts()) {
      double[] demand = IntStream.range(0, workshop.periods()).mapToDouble(part::demand).toArray();
      copy.addPart(Part.of(part.name(), demand, part.inventoryCost(), part.backlogCost()));
    }
    for (Route route : workshop.routes()) {
      List<Operation> steps = new ArrayList<>();
      route.operations().forEach(step -> steps.add(slowed(step, speeds)));
      copy.addRoute(route.part(), steps);
    }
    return copy.initialStocks(workshop.initialStocks()).build();
  }

  private static Operation slowed(Operation step, Map<String, Double> speeds) {
    Operation copy =
        Operation.on(step.machine(), step.time() / speeds.getOrDefault(step.machine(), 1.0));
    for (Operation.Option other : step.options().subList(1, step.options().size())) {
      copy = copy.orOn(other.machine(), other.time() / speeds.getOrDefault(other.machine(), 1.0));
    }
    return copy.withWipCost(step.wipCost())
        .withCapacity(step.capacity())
        .withYield(step.goodShare());
  }
}
