package org.coppice.benders.integer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.space.Domain;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.integer.work.Answer;
import org.coppice.benders.integer.work.BendersCut;
import org.coppice.benders.integer.work.Decide;
import org.coppice.benders.integer.work.Glance;
import org.coppice.benders.integer.work.Inquiry;
import org.coppice.benders.integer.work.LagrangianCut;
import org.coppice.benders.integer.work.ParetoCut;
import org.coppice.benders.integer.work.Question;
import org.coppice.benders.integer.work.StrengthenedCut;
import org.coppice.benders.integer.work.Trial;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Run;
import org.coppice.benders.node.Effort;
import org.coppice.benders.pass.Plan;
import org.jspecify.annotations.Nullable;

/** Raises the cuts of integer stages at trial states, by the cheapest means that will do. */
final class Refiner implements AutoCloseable {
  /** A domain with no more states is covered by point cuts alone. */
  static final int FEW_STATES = 64;

  /** An integer component with more values than this is split, as a continuous one is. */
  private static final int WIDE = 32;

  /** Smaller gaps, relative to the bound, are mostly near-ties, and closing one counts for less. */
  private static final double NOTABLE_GAP = 1e-3;

  private final Run run;
  private final Knowledge knowledge;
  private final Inquiry inquiry;
  private final GroupCuts groupCuts;
  private final Backoff strengthened = new Backoff();
  private final Backoff lagrangian = new Backoff();

  /** The outcomes decided so far, and the work that took. */
  private double decisions;

  private double decisionWork;

  Refiner(Run run, Knowledge knowledge) {
    this.run = run;
    this.knowledge = knowledge;
    inquiry =
        new Inquiry(
            run.engine().job(), knowledge.values, run.engine().settings().options(), run.clock());
    groupCuts = new GroupCuts(run.engine().job().scaled(), knowledge);
  }

  /** Returns the scaled difference that the gap is sure to allow. It never falls. */
  static double allowance(Run run) {
    Bounds bounds = run.bounds();
    double size = Math.max(0, Math.max(bounds.lower(), -bounds.upper()));
    return run.engine().settings().options().gap()
        * (size + 0.1 * Math.abs(run.engine().costUnit()));
  }

  static double costOf(Future future, Plan[] plans) {
    double cost = 0;
    for (int g = 0; g < plans.length; g++) {
      cost += future.weights()[g] * plans[g].value();
    }
    return cost;
  }

  /** Returns what each solve and each cut may be off by, so that the gap can still close. */
  double tolerance() {
    return allowance(run) / (8 * run.program().stages().size());
  }

  long work() {
    return inquiry.work();
  }

  boolean isDiscrete(int stage) {
    return knowledge.domain(stage).isDiscrete();
  }

  /** Lets some occasions go by on which point cuts alone may end the search. */
  void postponeDuals(int occasions) {
    strengthened.postpone(occasions);
    lagrangian.postpone(4L * occasions);
  }

  /** Solves the integer problems of some trials. */
  Inquiry.Answers decide(List<Trial> trials) {
    long before = inquiry.work();
    Inquiry.Answers answers = ask(new Decide(tolerance()), trials);
    if (inquiry.work() > before) {
      decisions += outcomes(trials);
      decisionWork += inquiry.work() - before;
    }
    return answers;
  }

  /** Searches a last stage briefly, and stores the bounds as point cuts. */
  Inquiry.Answers glance(Trial trial) {
    Inquiry.Answers answers = ask(new Glance(tolerance()), List.of(trial));
    for (Group group : trial.future().groups()) {
      groupCuts.addPoint(group, trial.site(), answers, tolerance());
    }
    return answers;
  }

  /** Returns a number that grows whenever something is learnt. */
  int version() {
    return knowledge.values.version();
  }

  /** Adds the cuts of the linear relaxation, and returns whether any was new. */
  boolean addBendersCuts(List<Trial> trials) {
    Domain domain = knowledge.domain(trials.get(0).stage());
    Inquiry.Answers answers =
        ask(
            Double.isFinite(domain.size()) ? new ParetoCut(domain.box()) : new BendersCut(),
            trials);
    boolean added = false;
    for (Trial trial : trials) {
      for (Group group : trial.future().groups()) {
        added |= groupCuts.add(group, trial.site(), 0, answers, tolerance());
      }
    }
    return added;
  }

  /**
   * Solves the integer problems of trials of one stage, and brings the cuts up to their values.
   *
   * @param negligible a gap that is not worth a Lagrangian cut at a continuous state
   * @return whether anything was learnt
   */
  boolean addIntegerCuts(List<Trial> trials, double negligible) {
    int version = knowledge.values.version();
    Inquiry.Answers decided = decide(trials);
    Domain domain = knowledge.domain(trials.get(0).stage());
    boolean discrete = domain.isDiscrete();
    List<Trial> open = withGap(trials, decided, discrete ? 0 : negligible);
    if (!open.isEmpty() && discrete && domain.size() > FEW_STATES && strengthened.isDue()) {
      Question question = new StrengthenedCut(domain.box(), tolerance());
      addDualCuts(question, strengthened, strengthened.ration(open), decided);
      open = withGap(open, decided, 0);
    }
    if (!open.isEmpty() && domain.size() > FEW_STATES && (!discrete || lagrangian.isDue())) {
      addLagrangianCuts(discrete ? lagrangian.ration(open) : open, domain, decided);
    }
    for (Trial trial : discrete ? open : List.<Trial>of()) {
      for (Group group : trial.future().groups()) {
        groupCuts.addPoint(group, trial.site(), decided, tolerance());
      }
    }
    return knowledge.values.version() > version;
  }

  /**
   * Returns a plan for each group of a trial, or null if one has no feasible decisions.
   *
   * @param later the plans of the next stage's trials, where they have any
   */
  Plan @Nullable [] plans(Trial trial, Inquiry.Answers decided, Map<Trial, Plan[]> later) {
    Plan[] plans = new Plan[trial.future().groups().length];
    for (int g = 0; g < plans.length; g++) {
      Group group = trial.future().groups()[g];
      List<Answer> answers = decided.of(group, trial.site());
      List<Plan> next = new ArrayList<>();
      double[] costs = new double[answers.size()];
      for (int b = 0; b < costs.length; b++) {
        Branch branch = group.branches()[b];
        Answer answer = answers.get(b);
        if (!answer.feasible()) {
          return null;
        }
        costs[b] = branch.future().isEnd() ? answer.attained() : 0;
        for (int k = 0; k < answer.exits().length; k++) {
          Answer.Exit exit = answer.exits()[k];
          Plan[] below = later.get(new Trial(branch.future(), exit.site()));
          if (below == null) {
            return null;
          }
          costs[b] += branch.weights()[k] * (exit.cost() + costOf(branch.future(), below));
          next.addAll(Arrays.asList(below));
        }
      }
      plans[g] =
          new Plan(groupCuts.measure(group, costs), trial.site().state(), next.toArray(Plan.NONE));
    }
    return plans;
  }

  /** Returns what a trial's decisions cost, with their futures at what the cuts say. */
  double attained(Trial trial, Inquiry.Answers decided) {
    double cost = 0;
    for (int g = 0; g < trial.future().groups().length; g++) {
      Group group = trial.future().groups()[g];
      double[] costs =
          decided.of(group, trial.site()).stream().mapToDouble(Answer::attained).toArray();
      cost += trial.future().weights()[g] * groupCuts.measure(group, costs);
    }
    return cost;
  }

  private Inquiry.Answers ask(Question question, List<Trial> trials) {
    long before = inquiry.solves();
    long work = inquiry.work();
    Inquiry.Answers answers = inquiry.ask(question, trials);
    run.progress().add(new Effort(inquiry.solves() - before, inquiry.work() - work, 0));
    return answers;
  }

  private void addLagrangianCuts(List<Trial> trials, Domain domain, Inquiry.Answers decided) {
    double[] before = trials.stream().mapToDouble(trial -> gap(trial, decided)).toArray();
    Question question = new LagrangianCut(domain.box(), tolerance(), !domain.isDiscrete());
    addDualCuts(question, lagrangian, trials, decided);
    for (int k = 0; k < before.length && (!domain.isDiscrete() || domain.widest() > WIDE); k++) {
      if (gap(trials.get(k), decided) >= before[k] / 2) {
        split(trials.get(k), domain);
      }
    }
  }

  private void addDualCuts(
      Question question, Backoff backoff, List<Trial> trials, Inquiry.Answers decided) {
    double[] before = trials.stream().mapToDouble(trial -> gap(trial, decided)).toArray();
    long start = inquiry.work();
    Inquiry.Answers answers = ask(question, trials);
    double notable = NOTABLE_GAP * Math.abs(run.bounds().lower()) / run.program().stages().size();
    double closed = 0;
    for (int k = 0; k < before.length; k++) {
      Trial trial = trials.get(k);
      for (Group group : trial.future().groups()) {
        groupCuts.add(group, trial.site(), trial.site().cell(), answers, tolerance());
      }
      double after = gap(trial, decided);
      closed +=
          Double.isFinite(before[k]) && before[k] > 0
              ? (before[k] - after) / Math.max(before[k], notable)
              : 0;
    }
    double usual = outcomes(trials) * (decisionWork + 1) / (decisions + 1);
    backoff.record(closed / before.length, (inquiry.work() - start) / usual);
  }

  private List<Trial> withGap(List<Trial> trials, Inquiry.Answers decided, double least) {
    return trials.stream().filter(trial -> gap(trial, decided) > least).toList();
  }

  /** Returns by how much the cuts fall short of a trial's value, where that exceeds tolerance. */
  private double gap(Trial trial, Inquiry.Answers decided) {
    double gap = 0;
    for (int g = 0; g < trial.future().groups().length; g++) {
      double own = groupCuts.shortfall(trial.future().groups()[g], trial.site(), decided);
      gap += own > 2 * tolerance() ? trial.future().weights()[g] * own : 0;
    }
    return gap;
  }

  /** Splits the cell around a state through that state, which brings it nearer to a corner. */
  private void split(Trial trial, Domain domain) {
    double[] state = trial.site().state();
    Cell cell = knowledge.values.cell(trial.stage(), trial.site().cell()).leafAt(state);
    int k = domain.mostInterior(cell.box, state);
    if (k >= 0) {
      double above = domain.integer()[k] ? state[k] + 1 : state[k];
      knowledge.add(new Finding.Split(trial.stage(), cell.id, k, state[k], above));
    }
  }

  private static long outcomes(List<Trial> trials) {
    return trials.stream().mapToLong(trial -> trial.future().outcomes()).sum();
  }

  @Override
  public void close() {
    inquiry.close();
  }
}
