package org.coppice.io.smps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.io.smps.Core.Column;
import org.coppice.io.smps.Core.Row;

/** Reads a time file, which gives where each period starts or else lists every row and column. */
final class TimeParser {
  private static final Row NO_ROW = new Row(-1, "", 'N');

  private final Cards cards;
  private final Core core;
  private final Periods periods;
  private final List<Integer> firstColumns = new ArrayList<>();
  private final List<Integer> firstRows = new ArrayList<>();
  private final boolean spacedNames;
  private int latestRow;

  TimeParser(Cards cards, Core core) {
    this.cards = cards;
    this.core = core;
    this.periods = new Periods(core);
    this.spacedNames = core.anyName(name -> name.contains(" "));
  }

  Periods parse() {
    String section = "";
    while (cards.nextBeforeEnd(this::isAllAssigned)) {
      if (cards.isHeader()) {
        section = cards.keyword(0);
        if (!List.of("TIME", "NAME", "PERIODS", "ROWS", "COLUMNS").contains(section)) {
          throw cards.unsupportedSection("time");
        }
      } else if (section.equals("PERIODS")) {
        period();
      } else {
        cards.expect(section.equals("ROWS") || section.equals("COLUMNS"), "the section PERIODS");
        assign(section.equals("ROWS"));
      }
    }
    if (periods.names.isEmpty()) {
      throw cards.error("the time file has no periods");
    }
    if (firstColumns.isEmpty()) {
      requireAllAssigned();
    } else {
      fill(periods.ofColumn, firstColumns);
      fill(periods.ofRow, firstRows);
    }
    return periods;
  }

  private void joinSpacedPeriod() {
    int last = cards.count() - 1;
    int name = last == 1 && firstColumns.isEmpty() && !startsAtColumn() ? 0 : 2;
    // Where other names hold spaces too, only the fixed format tells where each ends.
    if (last > name && !spacedNames && cards.couldBeOneName(name, last)) {
      cards.join(name, last);
    }
  }

  private void period() {
    joinSpacedPeriod();
    if (cards.count() == 1 && firstColumns.isEmpty()) {
      periods.add(cards, 0);
      return;
    }
    cards.expect(
        cards.count() == 3 && firstColumns.size() == periods.names.size(),
        "a period's first column, first row and name");
    Column column = core.column(cards, 0);
    Row row = isPastLastRow(cards.field(1)) ? NO_ROW : core.row(cards, 1);
    if (firstColumns.isEmpty()) {
      if (column.index > 0) {
        cards.warn(
            "early columns", "the columns before " + column.name + " join the first period too");
      }
    } else if (column.index < firstColumns.get(firstColumns.size() - 1)) {
      throw cards.error(outOfOrder("column " + column.name));
    }
    // An N row that is out of order stands in where a period has no row of its own.
    boolean placeholder = row.type == 'N' && (firstRows.isEmpty() || row.index < latestRow);
    if (!placeholder && row.index < latestRow) {
      throw cards.error(outOfOrder("row " + row.name));
    }
    latestRow = placeholder ? latestRow : row.index;
    firstColumns.add(column.index);
    firstRows.add(placeholder ? Periods.NONE : row.index);
    periods.add(cards, 2);
  }

  private boolean startsAtColumn() {
    return core.columns.containsKey(cards.field(0));
  }

  /** For a last period without rows, ampl/mp names the row that would have come next. */
  private boolean isPastLastRow(String name) {
    if (core.rows.containsKey(name)) {
      return false;
    }
    long count = core.rows.values().stream().filter(row -> row.type != 'N').count();
    return count == 0 || (name.equals("R" + (count + 1)) && core.rows.containsKey("R" + count));
  }

  /** Only the explicit form can show that nothing is missing. */
  private boolean isAllAssigned() {
    return Arrays.stream(periods.ofColumn).allMatch(period -> period != Periods.NONE)
        && core.rows.values().stream()
            .allMatch(row -> row.type == 'N' || periods.ofRow[row.index] != Periods.NONE);
  }

  private String outOfOrder(String start) {
    return "the periods are out of order: in the core file, the "
        + start
        + " comes before the start of period "
        + periods.names.get(periods.names.size() - 1);
  }

  private static void fill(int[] periodOf, List<Integer> starts) {
    int end = periodOf.length;
    for (int period = starts.size() - 1; period >= 0; period--) {
      int start = period == 0 ? 0 : starts.get(period);
      if (start != Periods.NONE) {
        Arrays.fill(periodOf, start, end, period);
        end = start;
      }
    }
  }

  private void assign(boolean isRow) {
    if (!firstColumns.isEmpty()) {
      throw cards.error("ROWS and COLUMNS cannot follow periods that give their own starts");
    }
    periods.joinName(cards, 1, cards.count() - 1);
    cards.expect(cards.count() == 2, "a name and its period");
    int[] periodOf = isRow ? periods.ofRow : periods.ofColumn;
    int index = isRow ? core.row(cards, 0).index : core.column(cards, 0).index;
    int period = periods.find(cards, 1);
    if (periodOf[index] != Periods.NONE && periodOf[index] != period) {
      throw cards.error(cards.field(0) + " is given two periods");
    }
    periodOf[index] = period;
  }

  private void requireAllAssigned() {
    for (Row row : core.rows.values()) {
      if (row.type != 'N' && periods.ofRow[row.index] == Periods.NONE) {
        throw cards.error("the row " + row.name + " is given no period");
      }
    }
    for (Column column : core.columns.values()) {
      if (periods.ofColumn[column.index] == Periods.NONE) {
        throw cards.error("the column " + column.name + " is given no period");
      }
    }
  }
}
