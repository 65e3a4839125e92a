package org.coppice.io.scenarios;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Streams;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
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
 * program. A good one leaves few numbers to differ, and keeps the names true. A slot gets one scale
 * for all nodes, so items in very different units are kept apart.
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

  /** A column or a row of one node. */
  record Item(Label label, Sizes sizes) {
    private Label like(UnaryOperator<String> likeness) {
      return new Label(likeness.apply(label.name), label.kind);
    }

    private boolean suits(Item other) {
      return label.equals(other.label)
          ? sizes.suitNamesake(other.sizes)
          : sizes.suitStranger(other.sizes);
    }
  }

  /** The node, and the position of its item, that opened a slot. */
  record Origin(int node, int item, Item opener) {}

  private final List<Origin> origins = new ArrayList<>();
  private final List<int[]> byNode = new ArrayList<>();

  Slots(
      List<NodeProblem> nodes,
      Function<NodeProblem, List<Label>> labels,
      Function<NodeProblem, List<Sizes>> sizes) {
    boolean byName = namesAgree(nodes, labels);
    for (NodeProblem node : nodes) {
      List<Item> items =
          Streams.zip(labels.apply(node).stream(), sizes.apply(node).stream(), Item::new).toList();
      add(items, byName ? LIKENESSES.subList(0, 1) : LIKENESSES);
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

  private void add(List<Item> items, List<UnaryOperator<String>> likenesses) {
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
  private void match(List<Item> items, UnaryOperator<String> likeness, int[] slots, BitSet taken) {
    // With a queue for each rough size, a slot that suits no item does not hold up the others.
    Map<Label, Map<List<Integer>, Queue<Integer>>> free = new HashMap<>();
    for (int slot = taken.nextClearBit(0);
        slot < origins.size();
        slot = taken.nextClearBit(slot + 1)) {
      Item opener = origins.get(slot).opener;
      free.computeIfAbsent(opener.like(likeness), unused -> new HashMap<>(2))
          .computeIfAbsent(opener.sizes.roughly(), unused -> new ArrayDeque<>(1))
          .add(slot);
    }
    for (int item = 0; item < slots.length && !free.isEmpty(); item++) {
      if (slots[item] == UNMATCHED) {
        Item own = items.get(item);
        slots[item] =
            takeFirstSuited(own, free.getOrDefault(own.like(likeness), Map.of()).values());
        if (slots[item] != UNMATCHED) {
          taken.set(slots[item]);
        }
      }
    }
  }

  private int takeFirstSuited(Item item, Collection<Queue<Integer>> queues) {
    Queue<Integer> first = null;
    for (Queue<Integer> queue : queues) {
      if (!queue.isEmpty()
          && (first == null || queue.element() < first.element())
          && item.suits(origins.get(queue.element()).opener)) {
        first = queue;
      }
    }
    return first == null ? UNMATCHED : first.remove();
  }
}
