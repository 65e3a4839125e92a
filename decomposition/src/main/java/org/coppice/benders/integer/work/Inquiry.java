package org.coppice.benders.integer.work;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.integer.tree.SearchFailure;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.NodeJob;
import org.coppice.parallel.Crew;
import org.coppice.solver.SolveOptions;

/** Puts questions to the workers. It asks each branch once a site, and keeps final answers. */
public final class Inquiry implements AutoCloseable {
  /** The pairs of outcome and site in one task. */
  private static final int LARGEST_TASK = 64;

  /** Each task starts cold, which costs as much as ten warm LPs but little beside a search. */
  private static final int FEWEST_LINEAR_TASKS = 2;

  private static final int FEWEST_INTEGER_TASKS = 8;

  private static final int MOST_REMEMBERED = 500_000;

  private record Place(int branch, Site site) {}

  /** The answers to one question, by branch and site. */
  public static final class Answers {
    private final Map<Place, Answer> byPlace = new HashMap<>();
    private final Question question;

    private Answers(Question question) {
      this.question = question;
    }

    /** Returns whether they come from linear relaxations alone. */
    public boolean areLinear() {
      return question.isLinear();
    }

    /** Returns the answers of a group's branches, in order. */
    public List<Answer> of(Group group, Site site) {
      List<Answer> answers = new ArrayList<>();
      for (Branch branch : group.branches()) {
        answers.add(byPlace.get(new Place(branch.id(), site)));
      }
      return answers;
    }
  }

  private final NodeJob job;
  private final FutureValues values;
  private final Crew<IntegerJob.News, IntegerJob.Task, IntegerJob.Reply> crew;

  /** Decisions that have no future, and so never change. Their sites have cell 0. */
  private final Map<Place, Answer> settled = new HashMap<>();

  private int findingsSent;
  private long solves;
  private long work;

  public Inquiry(NodeJob job, FutureValues values, SolveOptions options, BooleanSupplier stop) {
    this.job = job;
    this.values = values;
    crew = options.executor().start(new IntegerJob(job, options.backend()), stop);
  }

  /** Returns the number of calls to the back end. */
  public long solves() {
    return solves;
  }

  /** Returns the effort so far, counted in LP solves. */
  public long work() {
    return work;
  }

  /**
   * Asks a question of every outcome of trials of one stage. Tolerances must never get stricter.
   */
  public Answers ask(Question question, List<Trial> trials) {
    Answers answers = new Answers(question);
    Map<Place, AnswerSum> sums = new HashMap<>();
    Map<Integer, List<Site>> wanted = new LinkedHashMap<>();
    for (Trial trial : trials) {
      for (Group group : trial.future().groups()) {
        for (Branch branch : group.branches()) {
          Place place = new Place(branch.id(), trial.site());
          Answer known = isFinal(question, place) ? settled.get(withoutCell(place)) : null;
          if (known != null) {
            answers.byPlace.put(place, known);
          } else if (sums.putIfAbsent(place, new AnswerSum()) == null) {
            wanted.computeIfAbsent(branch.id(), unused -> new ArrayList<>()).add(trial.site());
          }
        }
      }
    }
    run(tasks(question, wanted), sums);
    if (settled.size() > MOST_REMEMBERED) {
      settled.clear();
    }
    sums.forEach(
        (place, sum) -> {
          Answer answer = sum.total();
          answers.byPlace.put(place, answer);
          if (isFinal(question, place)
              || (question instanceof Glance glance && answer.isWithin(glance.tolerance()))) {
            settled.put(withoutCell(place), answer);
          }
        });
    return answers;
  }

  /** Splits the work in a way that does not depend on the number of workers. */
  private List<IntegerJob.Task> tasks(Question question, Map<Integer, List<Site>> wanted) {
    List<Branch> branches = job.layout().branches();
    long total = 0;
    for (Map.Entry<Integer, List<Site>> entry : wanted.entrySet()) {
      total += (long) branches.get(entry.getKey()).size() * entry.getValue().size();
    }
    int fewest = question.isLinear() ? FEWEST_LINEAR_TASKS : FEWEST_INTEGER_TASKS;
    int size = (int) Math.min(LARGEST_TASK, (total + fewest - 1) / fewest);

    List<IntegerJob.Task> tasks = new ArrayList<>();
    Future future = Future.END;
    List<IntegerJob.Piece> pieces = new ArrayList<>();
    int room = 0;
    for (Map.Entry<Integer, List<Site>> entry : wanted.entrySet()) {
      Branch branch = branches.get(entry.getKey());
      for (List<Site> sites :
          Lists.partition(entry.getValue(), Math.max(1, size / branch.size()))) {
        for (int from = 0; from < branch.size(); from += size) {
          int to = Math.min(branch.size(), from + size);
          int load = (to - from) * sites.size();
          if (2 * room <= load || !future.equals(branch.future())) {
            pieces = new ArrayList<>();
            tasks.add(new IntegerJob.Task(question, pieces));
            future = branch.future();
            room = size;
          }
          room -= load;
          pieces.add(new IntegerJob.Piece(branch.id(), from, to, List.copyOf(sites)));
        }
      }
    }
    return tasks;
  }

  private void run(List<IntegerJob.Task> tasks, Map<Place, AnswerSum> sums) {
    if (tasks.isEmpty()) {
      return;
    }
    if (findingsSent < values.version()) {
      crew.publish(new IntegerJob.News(values.since(findingsSent)));
      findingsSent = values.version();
    }
    List<IntegerJob.Reply> replies = crew.run(tasks);
    for (int t = 0; t < tasks.size(); t++) {
      IntegerJob.Task task = tasks.get(t);
      IntegerJob.Reply reply = replies.get(t);
      if (reply.failure() != null) {
        throw new SearchFailure(reply.failure());
      }
      solves += reply.solves();
      work += reply.work();
      Iterator<Answer> answers = reply.answers().iterator();
      for (IntegerJob.Piece piece : task.pieces()) {
        for (Site site : piece.sites()) {
          requireNonNull(sums.get(new Place(piece.branch(), site))).add(1, answers.next());
        }
      }
    }
  }

  private boolean isFinal(Question question, Place place) {
    return question instanceof Decide && job.layout().branches().get(place.branch).future().isEnd();
  }

  private static Place withoutCell(Place place) {
    return new Place(place.branch, new Site(place.site.state(), 0));
  }

  @Override
  public void close() {
    crew.close();
  }
}
