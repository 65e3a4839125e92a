package org.coppice.benders.integer.work;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Update;
import org.coppice.benders.pass.Answers;
import org.coppice.benders.pass.Visit;
import org.coppice.benders.pass.Workers;
import org.coppice.benders.tuning.WorkTuning;

/**
 * The oracles of integer nodes, one for each {@link Question}. Each branch is asked once a site,
 * and final answers are kept.
 */
public final class IntegerOracle {

  private static final int MOST_REMEMBERED = 500_000;

  /** One outcome of a branch, or all if {@code only} is negative. */
  private record Span(int branch, int only) {}

  private record Place(Span span, Site site) {
    static Place of(Visit visit, int cell) {
      return new Place(
          new Span(visit.branch.id(), visit.scope.only()), new Site(visit.state, cell));
    }
  }

  private final List<Branch> branches;
  private final FutureValues values;
  private final Workers workers;

  /** Decisions that have no future, and so never change. Their sites have cell 0. */
  private final Map<Place, Evaluation> settled = new HashMap<>();

  private int findingsSent;

  public IntegerOracle(Layout layout, FutureValues values, Workers workers) {
    this.values = values;
    this.workers = workers;
    branches = layout.branches();
    workers.tell(new Update.Discard(IntegerWorker.class));
  }

  /** Asks a question at visits of one stage. Tolerances must never get stricter. */
  public void ask(Question question, List<Visit> visits) {
    if (settled.size() > MOST_REMEMBERED) {
      settled.clear();
    }
    Map<Place, EvaluationSum> sums = new HashMap<>();
    Map<Span, List<Site>> wanted = new LinkedHashMap<>();
    List<Visit> open = new ArrayList<>();
    for (Visit visit : visits) {
      Evaluation known = question instanceof Decide ? settled.get(Place.of(visit, 0)) : null;
      Place place = Place.of(visit, visit.cell);
      if (known != null) {
        visit.setResult(known, values.version());
        continue;
      }
      open.add(visit);
      if (sums.putIfAbsent(place, new EvaluationSum()) == null) {
        wanted.computeIfAbsent(place.span, unused -> new ArrayList<>()).add(place.site);
      }
    }
    run(tasks(question, wanted), sums);
    for (Visit visit : open) {
      Evaluation result = requireNonNull(sums.get(Place.of(visit, visit.cell))).total();
      visit.setResult(result, values.version());
      if (visit.branch.future().isEnd() && isFinal(question, result)) {
        settled.put(Place.of(visit, 0), result);
      }
    }
  }

  private static boolean isFinal(Question question, Evaluation result) {
    return question instanceof Decide
        || (question instanceof BriefSearch brief
            && (!result.isFeasible() || result.cost() - result.lowerBound() <= brief.tolerance()));
  }

  private int size(Span span) {
    return span.only >= 0 ? 1 : branches.get(span.branch).size();
  }

  /** Splits the work in a way that does not depend on the number of workers. */
  private List<IntegerWorker.Ask> tasks(Question question, Map<Span, List<Site>> wanted) {
    long total =
        wanted.entrySet().stream()
            .mapToLong(entry -> (long) size(entry.getKey()) * entry.getValue().size())
            .sum();
    int fewest =
        question.isLinear() ? WorkTuning.FEWEST_LINEAR_TASKS : WorkTuning.FEWEST_INTEGER_TASKS;
    int size = (int) Math.min(WorkTuning.LARGEST_INTEGER_TASK, (total + fewest - 1) / fewest);
    List<IntegerWorker.Ask> tasks = new ArrayList<>();
    Branch last = null;
    List<IntegerWorker.Piece> pieces = new ArrayList<>();
    int room = 0;
    for (Map.Entry<Span, List<Site>> entry : wanted.entrySet()) {
      Span span = entry.getKey();
      Branch branch = branches.get(span.branch);
      int first = Math.max(0, span.only);
      for (List<Site> sites : Lists.partition(entry.getValue(), Math.max(1, size / size(span)))) {
        for (int from = first; from < first + size(span); from += size) {
          int to = Math.min(first + size(span), from + size);
          int load = (to - from) * sites.size();
          if (2 * room <= load || last == null || !areAlike(last, branch)) {
            pieces = new ArrayList<>();
            tasks.add(new IntegerWorker.Ask(question, pieces));
            last = branch;
            room = size;
          }
          room -= load;
          pieces.add(
              new IntegerWorker.Piece(branch.id(), from, to, span.only < 0, List.copyOf(sites)));
        }
      }
    }
    return tasks;
  }

  private static boolean areAlike(Branch first, Branch second) {
    return first.future().equals(second.future()) && first.block() == second.block();
  }

  private void run(List<IntegerWorker.Ask> tasks, Map<Place, EvaluationSum> sums) {
    if (findingsSent < values.version()) {
      workers.tell(new IntegerWorker.NewFindings(values.since(findingsSent)));
      findingsSent = values.version();
    }
    List<Answers<Evaluation>> results = workers.run(tasks);
    for (int t = 0; t < tasks.size(); t++) {
      Iterator<Evaluation> answers = results.get(t).orGiveUp().iterator();
      for (IntegerWorker.Piece piece : tasks.get(t).pieces()) {
        Span span = new Span(piece.branch(), piece.weighted() ? -1 : piece.from());
        for (Site site : piece.sites()) {
          requireNonNull(sums.get(new Place(span, site))).add(1, answers.next());
        }
      }
    }
  }
}
