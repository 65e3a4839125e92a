package org.coppice.io.smps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.InputException;
import org.coppice.io.common.Budget;

/** What a time file says: the periods, and the one that each row and column belongs to. */
final class Periods {
  static final int NONE = -1;

  final List<String> names = new ArrayList<>();
  final int[] ofRow;
  final int[] ofColumn;
  private final Map<String, Integer> byName = new HashMap<>();

  Periods(Core core) {
    ofRow = new int[core.rows.size()];
    ofColumn = new int[core.columns.size()];
    Arrays.fill(ofRow, NONE);
    Arrays.fill(ofColumn, NONE);
  }

  void add(Cards cards, int field) {
    String name = cards.unquoted(field);
    cards.spend(8 * Budget.NAMED_ITEM);
    if (byName.put(name, names.size()) != null) {
      throw cards.error("the period " + name + " is declared twice");
    }
    names.add(name);
  }

  /** Returns the index of the period that a field names. */
  int find(Cards cards, int field) {
    Integer index = byName.get(cards.unquoted(field));
    if (index == null) {
      throw unknown(cards, field);
    }
    return index;
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  /** Makes one field of several, if together they are a period's name. */
  void joinName(Cards cards, int first, int last) {
    if (last > first && has(cards.span(first, last))) {
      cards.join(first, last);
    }
  }

  static InputException unknown(Cards cards, int field) {
    return cards.error("unknown period " + cards.field(field));
  }
}
