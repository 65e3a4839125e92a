package org.coppice.benders.integer;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.space.Domain;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.integer.work.BendersCut;
import org.coppice.benders.integer.work.BriefSearch;
import org.coppice.benders.integer.work.Decide;
import org.coppice.benders.integer.work.IntegerOracle;
import org.coppice.benders.integer.work.LagrangianCut;
import org.coppice.benders.integer.work.ParetoCut;
import org.coppice.benders.integer.work.Question;
import org.coppice.benders.integer.work.Site;
import org.coppice.benders.integer.work.StrengthenedCut;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Run;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.CutMaker;
import org.coppice.benders.pass.Oracle;
import org.coppice.benders.pass.Separator;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.pass.Visit;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.benders.tuning.Tuning;
import org.coppice.internal.Risk;
import org.coppice.internal.Tolerances;

/**
 * Raises the cuts of integer stages at trials, by the cheapest means that will do. It chooses the
 * questions, and the cut maker turns their answers into cuts. As an oracle it decides.
 */
final class IntegerSeparator implements Oracle, Separator {

  private final Run run;
  private final Knowledge knowledge;
  private final IntegerOracle oracle;
  private final CutMaker linearCuts;
  private final CutMaker cellCuts;
  private final AffineTable.Scan scan = new AffineTable.Scan();
  private final Backoff strengthened = new Backoff();
  private final Backoff lagrangian = new Backoff();
  private final long earlierWork;
  private BooleanSupplier estimating = () -> false;

  /** The outcomes decided so far, and the work that took. */
  private double decisions;

  private double decisionWork;

  IntegerSeparator(Run run, Knowledge knowledge) {
    this.run = run;
    this.knowledge = knowledge;
    Engine engine = run.engine();
    earlierWork = engine.workers().effort().nodeSolves();
    oracle = new IntegerOracle(engine.job().layout(), knowledge.values, engine.workers());
    Oracle relaxed = visits -> oracle.ask(new BendersCut(), visits);
    linearCuts = engine.cutMaker(relaxed, new CellCuts(knowledge, true));
    cellCuts = engine.cutMaker(relaxed, new CellCuts(knowledge, false));
  }

  /** Returns the scaled difference that the gap is sure to allow. It never falls. */
  static double allowance(Run run) {
    Bounds bounds = run.bounds();
    double size = Math.max(0, Math.max(bounds.lower(), -bounds.upper()));
    return run.engine().settings().options().gap()
        * (size + 0.1 * Math.abs(run.engine().costUnit()));
  }

  /** Returns the LPs that the workers have solved in this solve. */
  long work() {
    return run.engine().workers().effort().nodeSolves() - earlierWork;
  }

  /** Returns whether that is more than exact passes get where their bounds may never meet. */
  boolean hasSpentBudget() {
    return work() > Math.max(run.engine().settings().exactBudget(), Tuning.DEFAULT_BUDGET);
  }

  /** Returns whether every stage has so few states that a pass tries them all. */
  boolean listsAllStates() {
    return IntStream.range(0, run.program().stages().size())
        .allMatch(stage -> knowledge.domain(stage).size() <= IntegerTuning.FEW_STATES);
  }

  /** Has small gaps at continuous states left open, for as long as a condition holds. */
  void neglectSmallGapsWhile(BooleanSupplier condition) {
    estimating = condition;
  }

  /** Lets some occasions go by on which point cuts alone may end the search. */
  void postponeDuals(int occasions) {
    strengthened.postpone(occasions);
    lagrangian.postpone(4L * occasions);
  }

  @Override
  public void solve(List<Visit> visits) {
    long before = work();
    oracle.ask(new Decide(knowledge.tolerance(run)), visits);
    if (work() > before) {
      decisions += outcomes(visits);
      decisionWork += work() - before;
    }
  }

  @Override
  public boolean isStale(Visit visit) {
    return visit.isOutdated(knowledge.values.version())
        && Arrays.stream(visit.result().exits())
            .anyMatch(exit -> isCutOff(visit.branch.future(), exit));
  }

  private boolean isCutOff(Future future, Evaluation.Exit exit) {
    FutureValues values = knowledge.values;
    Cell cell = values.cell(future.groups()[0].stage(), exit.cell());
    boolean cutOff = !cell.parts().isEmpty();
    for (int g = 0; g < future.groups().length && !cutOff; g++) {
      Group group = future.groups()[g];
      cutOff =
          values.value(group, cell, exit.state(), scan) > exit.futureValues()[g]
              || values.violation(group, cell, exit.state(), scan) > Tolerances.LP;
    }
    return cutOff;
  }

  @Override
  public int addCuts(List<Trial> solved) {
    int version = knowledge.values.version();
    List<Trial> decided = solved.stream().filter(trial -> !trial.isSettled()).toList();
    if (!decided.isEmpty()) {
      List<Trial> all = widened(decided);
      addBendersCuts(decided);
      addIntegerCuts(all);
    }
    return knowledge.values.version() - version;
  }

  /** Where cuts fall short and there are few states, all are tried: that is dynamic programming. */
  private List<Trial> widened(List<Trial> decided) {
    Domain domain = domainOf(decided);
    if (domain.size() > IntegerTuning.FEW_STATES
        || run.engine().job().layout().sharesLittle()
        || gap(decided) == 0) {
      return decided;
    }
    SetMultimap<Group, Site> tried = LinkedHashMultimap.create();
    decided.forEach(trial -> tried.put(trial.group, new Site(trial.state, trial.cell)));
    List<Trial> others = new ArrayList<>();
    for (Group group : tried.keySet()) {
      for (double[] state : domain.states()) {
        if (!tried.containsEntry(group, new Site(state, 0))) {
          others.add(Trial.at(group, state, Scope.CUT));
        }
      }
    }
    solve(Trial.visitsOf(others));
    return Stream.concat(decided.stream(), others.stream()).toList();
  }

  /** Searches trials of a last stage briefly, and stores the bounds as point cuts. */
  void searchBriefly(List<Trial> trials) {
    oracle.ask(new BriefSearch(knowledge.tolerance(run)), Trial.visitsOf(trials));
    trials.forEach(this::addPointCut);
  }

  /** Adds the cuts of the linear relaxation. The trials need not have been solved. */
  void addBendersCuts(List<Trial> trials) {
    Domain domain = domainOf(trials);
    linearCuts.addCuts(
        ask(
            Double.isFinite(domain.size()) ? new ParetoCut(domain.box()) : new BendersCut(),
            trials));
  }

  /** Brings the cuts up to the values of decided trials of one stage. */
  void addIntegerCuts(List<Trial> decided) {
    Domain domain = domainOf(decided);
    boolean discrete = domain.isDiscrete();
    List<Trial> open = withGap(decided, discrete ? 0 : negligibleGap());
    if (!open.isEmpty()
        && discrete
        && domain.size() > IntegerTuning.FEW_STATES
        && strengthened.isDue()) {
      addDualCuts(
          new StrengthenedCut(domain.box(), knowledge.tolerance(run)),
          strengthened,
          strengthened.ration(open));
      open = withGap(open, 0);
    }
    if (!open.isEmpty()
        && domain.size() > IntegerTuning.FEW_STATES
        && (!discrete || lagrangian.isDue())) {
      addLagrangianCuts(discrete ? lagrangian.ration(open) : open, domain);
    }
    if (discrete) {
      open.forEach(this::addPointCut);
    }
  }

  private double negligibleGap() {
    double whole = run.bounds().differenceAt(run.engine().settings().statisticalGap());
    return estimating.getAsBoolean()
        ? IntegerTuning.NEGLIGIBLE_SHARE * whole / run.program().stages().size()
        : 0;
  }

  private Domain domainOf(List<Trial> trials) {
    return knowledge.domain(trials.get(0).group.stage());
  }

  /** Returns trials at the same places, with the answers to another question. */
  private List<Trial> ask(Question question, List<Trial> places) {
    List<Trial> trials =
        places.stream().map(at -> Trial.at(at.group, at.state, at.cell, Scope.BOUND)).toList();
    oracle.ask(question, Trial.visitsOf(trials));
    return trials;
  }

  private void addLagrangianCuts(List<Trial> trials, Domain domain) {
    Map<Site, List<Trial>> bySite =
        trials.stream()
            .collect(
                Collectors.groupingBy(
                    trial -> new Site(trial.state, trial.cell),
                    LinkedHashMap::new,
                    Collectors.toList()));
    double[] before = bySite.values().stream().mapToDouble(this::gap).toArray();
    addDualCuts(
        new LagrangianCut(domain.box(), knowledge.tolerance(run), !domain.isDiscrete()),
        lagrangian,
        trials);
    int k = 0;
    for (List<Trial> same : bySite.values()) {
      if (gap(same) >= before[k++] / 2
          && (!domain.isDiscrete() || domain.widest() > IntegerTuning.WIDE_COMPONENT)) {
        split(same.get(0), domain);
      }
    }
  }

  private void addDualCuts(Question question, Backoff backoff, List<Trial> trials) {
    double[] before = trials.stream().mapToDouble(this::gap).toArray();
    long start = work();
    cellCuts.addCuts(ask(question, trials));
    double notable =
        IntegerTuning.NOTABLE_GAP * Math.abs(run.bounds().lower()) / run.program().stages().size();
    double closed = 0;
    for (int k = 0; k < before.length; k++) {
      boolean counts = Double.isFinite(before[k]) && before[k] > 0;
      closed += counts ? (before[k] - gap(trials.get(k))) / Math.max(before[k], notable) : 0;
    }
    double usual = outcomes(Trial.visitsOf(trials)) * (decisionWork + 1) / (decisions + 1);
    backoff.record(closed / before.length, (work() - start) / usual);
  }

  /** Stores a decided value as a point cut, unless the other cuts have reached it. */
  private void addPointCut(Trial decided) {
    if (shortfall(decided) > knowledge.tolerance(run)) {
      knowledge.add(new Finding.PointCut(decided.group.id(), decided.state, lowerValue(decided)));
    }
  }

  private List<Trial> withGap(List<Trial> decided, double least) {
    return decided.stream().filter(trial -> gap(trial) > least).toList();
  }

  private double gap(List<Trial> decided) {
    return decided.stream().mapToDouble(this::gap).sum();
  }

  /** Returns by how much the cuts fall short of a trial's value, where that exceeds tolerance. */
  private double gap(Trial decided) {
    double shortfall = shortfall(decided);
    return shortfall > 2 * knowledge.tolerance(run) ? shortfall : 0;
  }

  private double shortfall(Trial decided) {
    Cell cell = knowledge.cellOf(decided);
    double value = lowerValue(decided);
    double known =
        knowledge.values.violation(decided.group, cell, decided.state, scan) > Tolerances.LP
            ? Double.POSITIVE_INFINITY
            : knowledge.values.value(decided.group, cell, decided.state, scan);
    return value > known ? value * (1 - Math.copySign(Tolerances.RELATIVE_GAIN, value)) - known : 0;
  }

  /** Returns the least that a decided trial is worth, which may be either infinity. */
  double lowerValue(Trial decided) {
    if (!decided.isFeasible()) {
      return Double.POSITIVE_INFINITY;
    }
    Risk.Weighting weights = decided.weights(run.engine().subproblems().risk());
    return decided.isBound(weights) ? decided.value(weights) : Double.NEGATIVE_INFINITY;
  }

  /** Splits the cell around a state through that state, which brings it nearer to a corner. */
  private void split(Trial trial, Domain domain) {
    Cell cell = knowledge.cellOf(trial).leafAt(trial.state);
    int k = domain.mostInterior(cell.box, trial.state);
    if (k >= 0) {
      double above = domain.integer()[k] ? trial.state[k] + 1 : trial.state[k];
      knowledge.add(new Finding.Split(trial.group.stage(), cell.id, k, trial.state[k], above));
    }
  }

  private static long outcomes(List<Visit> visits) {
    return visits.stream().mapToLong(visit -> visit.scope.solves(visit.branch)).sum();
  }
}
