package org.coppice.io.scenarios;

import com.google.common.base.CharMatcher;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Lays the columns, or the rows, of a stage's nodes over each other. Any match gives the same
 * optimum. A good one leaves few numbers to differ, and keeps the names true.
 */
final class Slots {
  /** Names alone are used while the stage grows by no more than this over its largest node. */
  private static final double GROWTH = 1.5;

  private static final int UNMATCHED = -1;
  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');

  /** Weeks differ in the numbers within their names. What is left after that goes by position. */
  private static final List<UnaryOperator<String>> LIKENESSES =
      List.of(name -> name, DIGITS::removeFrom, name -> "");

  /** Only items of one kind can share a slot, since no outcome changes integrality or relation. */
  record Label(String name, Object kind) {}

  /** The node, and its item, that opened a slot. */
  record Origin(int node, int item, Label label) {}

  private final List<Origin> origins = new ArrayList<>();
  private final List<int[]> byNode = new ArrayList<>();

  Slots(List<NodeProblem> nodes, Function<NodeProblem, List<Label>> labels) {
    boolean byName = namesAgree(nodes, labels);
    for (NodeProblem node : nodes) {
      add(labels.apply(node), byName ? LIKENESSES.subList(0, 1) : LIKENESSES);
    }
  }

  List<Origin> origins() {
    return origins;
  }

  int of(int node, int item) {
    return byNode.get(node)[item];
  }

  private static boolean namesAgree(
      List<NodeProblem> nodes, Function<NodeProblem, List<Label>> labels) {
    Set<Label> all = new HashSet<>();
    int largest = 0;
    for (NodeProblem node : nodes) {
      List<Label> own = labels.apply(node);
      all.addAll(own);
      largest = Math.max(largest, own.size());
    }
    return all.size() <= GROWTH * largest;
  }

  private void add(List<Label> items, List<UnaryOperator<String>> likenesses) {
    int[] slots = new int[items.size()];
    Arrays.fill(slots, UNMATCHED);
    BitSet taken = new BitSet();
    for (UnaryOperator<String> likeness : likenesses) {
      match(items, likeness, slots, taken);
    }
    for (int item = 0; item < slots.length; item++) {
      if (slots[item] == UNMATCHED) {
        slots[item] = origins.size();
        origins.add(new Origin(byNode.size(), item, items.get(item)));
      }
    }
    byNode.add(slots);
  }

  /** Gives the items that are left the free slots that are like them, in order. */
  private void match(List<Label> items, UnaryOperator<String> likeness, int[] slots, BitSet taken) {
    Map<Label, Queue<Integer>> free = new HashMap<>();
    for (int slot = taken.nextClearBit(0);
        slot < origins.size();
        slot = taken.nextClearBit(slot + 1)) {
      Label label = origins.get(slot).label;
      free.computeIfAbsent(
              new Label(likeness.apply(label.name), label.kind), unused -> new ArrayDeque<>(1))
          .add(slot);
    }
    for (int item = 0; item < slots.length && !free.isEmpty(); item++) {
      Label label = items.get(item);
      Queue<Integer> alike =
          slots[item] == UNMATCHED
              ? free.get(new Label(likeness.apply(label.name), label.kind))
              : null;
      if (alike != null && !alike.isEmpty()) {
        slots[item] = alike.remove();
        taken.set(slots[item]);
      }
    }
  }
}
