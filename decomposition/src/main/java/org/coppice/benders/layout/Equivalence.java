package org.coppice.benders.layout;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.model.Node;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;

/** Numbers the nodes so that equal numbers mean equal futures, or equal data and futures. */
final class Equivalence {
  /** Probabilities that come from sums of scenarios differ in their last bits. */
  private static final int IGNORED_BITS = 8;

  final int[] ofFuture;
  final int[] ofNode;

  /** Equal for nodes that weigh their children by equal measures, as equal futures must. */
  final int[] ofRisk;

  Equivalence(StochasticProgram program) {
    ofFuture = new int[program.nodes().size()];
    ofNode = new int[ofFuture.length];
    ofRisk = new int[ofFuture.length];
    Map<RiskMeasure, Integer> measures = new HashMap<>();
    Map<LongArrayList, Integer> futures = new HashMap<>();
    Map<List<Object>, Integer> nodes = new HashMap<>();
    for (Node node : Lists.reverse(program.nodes())) {
      ofRisk[node.index()] =
          node.transitions().isEmpty() ? -1 : number(measures, program.risk(node));
      LongArrayList arcs = LongArrayList.of(node.stage(), ofRisk[node.index()]);
      for (Transition arc : node.transitions()) {
        // The target of an arc that leads back has no number yet, and counts as unlike all others.
        int target = arc.target().index();
        arcs.add(arc.target().stage() > node.stage() ? ofNode[target] : ~target);
        arcs.add(rounded(arc.probability()));
      }
      ofFuture[node.index()] = number(futures, arcs);
      ofNode[node.index()] =
          number(nodes, List.of(ofFuture[node.index()], node.data(), node.distributions()));
    }
  }

  static long rounded(double probability) {
    return (Double.doubleToLongBits(probability) + (1L << (IGNORED_BITS - 1))) >>> IGNORED_BITS;
  }

  private static <K> int number(Map<K, Integer> numbers, K key) {
    Integer known = numbers.putIfAbsent(key, numbers.size());
    return known != null ? known : numbers.size() - 1;
  }
}
