package org.coppice.benders.inner;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.node.StateKeys;
import org.coppice.benders.pass.Workers;
import org.coppice.benders.tuning.WorkTuning;
import org.jspecify.annotations.Nullable;

/**
 * Prices forks from above: has the workers solve each child with the next hull in place of cuts.
 * Its tasks do not depend on how many workers there are.
 */
final class HullOracle {

  private record Key(int branch, int position, long state) {}

  /** The problems that one LP is to solve, and then their moves. */
  private static final class Queue {
    final List<HullWorker.Problem> problems = new ArrayList<>();
    final Object2IntOpenHashMap<Key> places = new Object2IntOpenHashMap<>();
    final List<InnerLp.@Nullable Move> moves = new ArrayList<>();

    /** Returns the place of a problem. Forks that share a child at a state share its move. */
    int add(Fork.Child child, double[] state, long key, boolean alongRay) {
      int branch = child.branch().id();
      Key same =
          alongRay ? new Key(-1, child.farKind(), key) : new Key(branch, child.position(), key);
      int place = places.computeIfAbsent(same, unused -> problems.size());
      if (place < problems.size() && Arrays.equals(problems.get(place).state(), state)) {
        return place;
      }
      problems.add(new HullWorker.Problem(branch, child.position(), state));
      return problems.size() - 1;
    }
  }

  final Forks forks;
  final Workers workers;

  /** What a vertex that is left out of an LP may gain. */
  double tolerance;

  HullOracle(Forks forks, Workers workers) {
    this.forks = forks;
    this.workers = workers;
  }

  /** Returns the move of each child at each site; null where the next hull is out of reach. */
  List<InnerLp.@Nullable Move[]> solve(List<Site> sites, boolean alongRay) {
    Map<HullWorker.Lane, Queue> queues = new LinkedHashMap<>();
    Queue[][] queueOf = new Queue[sites.size()][];
    int[][] placeOf = new int[sites.size()][];
    for (int s = 0; s < sites.size(); s++) {
      Site site = sites.get(s);
      int count = site.children().length;
      long key = StateKeys.of(site.state());
      queueOf[s] = new Queue[count];
      placeOf[s] = new int[count];
      for (int k = 0; k < count; k++) {
        Fork.Child child = site.fork().children()[site.children()[k]];
        queueOf[s][k] =
            queues.computeIfAbsent(
                new HullWorker.Lane(site.fork().stage(), child.next(), 0, alongRay),
                unused -> new Queue());
        placeOf[s][k] = queueOf[s][k].add(child, site.state(), key, alongRay);
      }
    }
    run(queues);
    List<InnerLp.@Nullable Move[]> found = new ArrayList<>();
    for (int s = 0; s < sites.size(); s++) {
      InnerLp.@Nullable Move[] moves = new InnerLp.Move[placeOf[s].length];
      for (int k = 0; k < moves.length; k++) {
        moves[k] = queueOf[s][k].moves.get(placeOf[s][k]);
      }
      found.add(moves);
    }
    return found;
  }

  private void run(Map<HullWorker.Lane, Queue> queues) {
    List<HullWorker.Solve> tasks = new ArrayList<>();
    List<Queue> owners = new ArrayList<>();
    queues.forEach(
        (first, queue) -> {
          int size = queue.problems.size();
          int lanes =
              Math.max(
                  1,
                  Math.min(
                      WorkTuning.MOST_HULL_LANES,
                      size / (WorkTuning.PROBLEMS_PER_LANE * queues.size())));
          for (int lane = 0; lane < lanes; lane++) {
            tasks.add(
                new HullWorker.Solve(
                    new HullWorker.Lane(first.stage(), first.next(), lane, first.alongRay()),
                    List.copyOf(
                        queue.problems.subList(lane * size / lanes, (lane + 1) * size / lanes)),
                    tolerance));
            owners.add(queue);
          }
        });
    List<InnerLp.@Nullable Move[]> results = workers.run(tasks);
    for (int t = 0; t < tasks.size(); t++) {
      owners.get(t).moves.addAll(Arrays.asList(results.get(t)));
    }
  }
}
