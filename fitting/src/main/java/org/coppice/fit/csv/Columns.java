package org.coppice.fit.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.coppice.fit.csv.Words.Role;

/** The columns of a sheet, which are taken one by one as a use is found for them. */
final class Columns {
  /** Those that are not empty, and have not been taken. */
  final List<Integer> free;

  private final Sheet sheet;
  private final List<Role> roles;

  Columns(Sheet sheet) {
    this.sheet = sheet;
    free = new ArrayList<>(sheet.columns());
    roles = IntStream.range(0, sheet.header.cells().size()).mapToObj(this::findRole).toList();
  }

  Role role(int column) {
    return roles.get(column);
  }

  /** Returns whether a column tells where its row belongs, and so holds no values. */
  boolean isKey(int column) {
    return role(column) != Role.OTHER;
  }

  boolean holdsDates(int column) {
    boolean timed = role(column) == Role.DATE || role(column).namesPeriods();
    return sheet.mostly(
        column,
        cell ->
            Dates.isDate(cell)
                || ((role(column) == Role.DATE || (timed && cell.matches("(19|20)\\d{4}(\\d\\d)?")))
                    && new Dates(true).parse(cell) != null));
  }

  boolean holdsPeriods(int column) {
    return role(column).namesPeriods() || sheet.holdsMonths(column);
  }

  boolean has(Role role) {
    return free.stream().anyMatch(k -> role(k) == role);
  }

  int take(Role role) {
    return take(k -> role(k) == role);
  }

  /** Returns the first free column that passes a test, which is then free no more; -1 if none. */
  int take(Predicate<Integer> test) {
    int column = free.stream().filter(test).findFirst().orElse(-1);
    free.remove((Integer) column);
    return column;
  }

  /** A lone column holds values whatever its heading, and so does that of a river's stage. */
  private Role findRole(int column) {
    Role role = Words.role(sheet.heading(column));
    boolean fractions =
        role == Role.PERIOD && sheet.mostly(column, cell -> cell.matches(".*\\d[.,]\\d?[1-9]"));
    return sheet.header.cells().size() == 1 || (fractions && !sheet.mostly(column, Dates::isDate))
        ? Role.OTHER
        : role;
  }
}
