package org.coppice.benders.integer.tender;

import com.google.common.collect.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.pass.Workers;
import org.coppice.benders.tuning.WorkTuning;

/**
 * The expected cost of the second stage as a sum of terms: one for each block that can be listed,
 * and else one for each block and outcome. The former are priced here, the latter by the workers.
 */
final class Terms {
  /**
   * What is asked of one term.
   *
   * @param prices by link
   * @param toBeat the value from which a point is of no interest
   */
  record Query(Term term, double[] prices, double toBeat) implements Serializable {
    /** Returns by how much a point beats the value. */
    double gainOf(Term.Point point) {
      double gain = toBeat - point.cost();
      for (int i = 0; i < prices.length; i++) {
        gain -= prices[i] * point.links()[i];
      }
      return gain;
    }
  }

  final List<Term> all = new ArrayList<>();
  private final Workers workers;

  /**
   * Lists the blocks that are small enough.
   *
   * @param range the values that the first stage can give each tender
   */
  Terms(SplitRecourse recourse, Box range, Workers workers, BooleanSupplier stop) {
    this.workers = workers;
    for (int b = 0; b < recourse.subproblems.size(); b++) {
      List<Subproblem> problems = recourse.subproblems.get(b);
      Staircase listed = Staircase.of(problems, range, stop);
      if (listed != null) {
        all.add(listed);
      }
      for (int s = 0; s < problems.size() && listed == null; s++) {
        all.add(new Searched(b, s, problems.get(s).tenders(), problems.get(s).directions()));
      }
    }
  }

  /** Returns whether every term that depends on the first stage is listed. */
  boolean areListed() {
    return all.stream().allMatch(term -> term instanceof Staircase || term.tenders().length == 0);
  }

  /**
   * Answers queries within a box of tenders.
   *
   * @param tolerance by how much the answers to all terms together may be off
   */
  List<Term.Priced> price(Box box, List<Query> queries, double tolerance) {
    double share = tolerance / Math.max(1, all.size());
    List<Query> searched =
        queries.stream().filter(query -> query.term instanceof Searched).toList();
    int size = Math.max(1, searched.size() / WorkTuning.FEWEST_INTEGER_TASKS);
    List<PricingTask> tasks =
        Lists.partition(searched, size).stream()
            .map(some -> new PricingTask(List.copyOf(some), box, share))
            .toList();
    Iterator<Term.Priced> found =
        workers.run(tasks).stream().flatMap(answers -> answers.orGiveUp().stream()).iterator();
    List<Term.Priced> answers = new ArrayList<>();
    for (Query query : queries) {
      if (query.term instanceof Staircase listed) {
        answers.add(listed.price(box, query.prices, query.toBeat, share));
      } else {
        answers.add(found.next());
      }
    }
    return answers;
  }

  /** Returns each term's best point at given values of the tenders. */
  List<Term.Priced> at(double[] tenders, double tolerance) {
    List<Query> queries =
        all.stream()
            .map(
                term ->
                    new Query(term, new double[term.tenders().length], Double.POSITIVE_INFINITY))
            .toList();
    return price(Box.at(tenders), queries, tolerance);
  }
}
