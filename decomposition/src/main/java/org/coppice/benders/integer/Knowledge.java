package org.coppice.benders.integer;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.space.Domain;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.method.Run;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.pass.Trial;
import org.coppice.internal.Cycles;
import org.coppice.model.StochasticProgram;

/**
 * What the solves of one program have learnt, in two kinds. Ordinary cuts hold at every state, and
 * live in the engine's store. Findings hold on the domains, which the first stage's data shape.
 */
final class Knowledge {
  /** Both kinds together. */
  final FutureValues values;

  final List<Finding> findings = new ArrayList<>();

  private final CutStore ordinary;

  /** About how many stages add to the cost, each counted with its discount. */
  private final double steps;

  private List<Domain> domains;
  private int taken;

  Knowledge(NodeJob job, CutStore ordinary, StochasticProgram program) {
    this.ordinary = ordinary;
    // A whole path on a cycle is about seven times that long.
    steps = Math.max(program.stages().size(), Cycles.fullLength(program) / 4.0);
    values = new FutureValues(job.scaled(), job.layout());
    domains = Domain.of(job.scaled(), job.layout(), program.root().outcome(0));
    takeOrdinaryCuts();
  }

  /** Returns what still holds with another first stage. */
  Knowledge adaptedTo(NodeJob job, StochasticProgram program) {
    List<Domain> next = Domain.of(job.scaled(), job.layout(), program.root().outcome(0));
    if (IntStream.range(0, next.size()).allMatch(t -> domains.get(t).contains(next.get(t)))) {
      domains = next;
      return this;
    }
    return new Knowledge(job, ordinary, program);
  }

  /** Returns what each solve and each cut may be off by, so that the gap can still close. */
  double tolerance(Run run) {
    return IntegerSeparator.allowance(run) / (8 * steps);
  }

  Cell cellOf(Trial trial) {
    return values.cell(trial.group.stage(), trial.cell);
  }

  Domain domain(int stage) {
    return domains.get(stage);
  }

  /** Returns whether only finitely many states can occur, so that point cuts must end a search. */
  boolean isFinite() {
    return domains.stream()
        .allMatch(domain -> domain.isDiscrete() && Double.isFinite(domain.widest()));
  }

  void add(Finding finding) {
    findings.add(finding);
    values.add(finding);
  }

  void addOrdinary(CutStore.Entry entry) {
    ordinary.add(entry);
    takeOrdinaryCuts();
  }

  /** Takes in what has been added to the engine's store. */
  void takeOrdinaryCuts() {
    ordinary.since(taken).forEach(values::add);
    taken = ordinary.version();
  }
}
