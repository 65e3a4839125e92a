package org.coppice.benders.policy;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.node.SolverPool;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.benders.strategy.Technique;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpBackend;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

/**
 * The cuts of a program as they stood at one moment, scaled, and filed under the groups of the
 * layout with sharing. Immutable.
 */
public final class TrainedCuts implements Serializable {
  final StochasticProgram program;
  final Scaling scaling;
  final Shape shape;
  final List<CutStore.Entry> entries;
  private final LpBackend backend;

  /** Worked out once in each process. */
  private transient @Nullable NodeJob job;

  private transient @Nullable CutStore store;

  TrainedCuts(
      StochasticProgram program,
      Scaling scaling,
      Shape shape,
      List<CutStore.Entry> entries,
      LpBackend backend) {
    this.program = program;
    this.scaling = scaling;
    this.shape = shape;
    this.entries = entries;
    this.backend = backend;
  }

  /** Copies the cuts of a search. */
  public static TrainedCuts of(
      StochasticProgram program, NodeJob job, CutStore cuts, LpBackend backend) {
    List<CutStore.Entry> entries = cuts.since(0);
    if (!job.uses(Technique.CUT_SHARING)) {
      entries =
          entries.stream()
              .map(
                  entry ->
                      new CutStore.Entry(
                          job.layout().groups().get(entry.group()).origin(), entry.cut()))
              .toList();
    }
    return new TrainedCuts(program, job.scaled().scaling(), job.layout().shape(), entries, backend);
  }

  public StochasticProgram program() {
    return program;
  }

  public Scaling scaling() {
    return scaling;
  }

  public Shape shape() {
    return shape;
  }

  public int size() {
    return entries.size();
  }

  /** Adds the cuts to the store of a job that has this scaling and shape. */
  public void addTo(NodeJob target, CutStore cuts) {
    Map<Integer, List<Group>> copies =
        target.layout().groups().stream().collect(Collectors.groupingBy(Group::origin));
    for (CutStore.Entry entry : entries) {
      for (Group group : requireNonNull(copies.get(entry.group()))) {
        cuts.add(new CutStore.Entry(group.id(), entry.cut()));
      }
    }
  }

  synchronized NodeJob job() {
    if (job == null) {
      job =
          new NodeJob(
              program,
              scaling,
              ScaledProgram.Form.ORIGINAL,
              shape,
              EnumSet.allOf(Technique.class),
              CutSelection.automatic(),
              backend);
    }
    return job;
  }

  /** Returns a context with these cuts and new solvers, which the caller closes. */
  synchronized NodeContext newContext() {
    if (store == null) {
      store = new CutStore(job().layout());
      entries.forEach(store::add);
    }
    return new NodeContext(
        job().scaled(),
        store,
        CutSelection.automatic(),
        true,
        new SolverPool(backend),
        () -> false);
  }
}
