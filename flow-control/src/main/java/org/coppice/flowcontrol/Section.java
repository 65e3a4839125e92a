package org.coppice.flowcontrol;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.Maps;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.coppice.io.InputException;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A TOML table that hands out typed values, and names the line of whatever is wrong. */
final class Section {
  private final Path file;
  private final TomlTable table;
  private final String subject;
  private final int line;

  Section(Path file, TomlTable table, String subject, int line) {
    this.file = file;
    this.table = table;
    this.subject = subject;
    this.line = line;
  }

  /** Refuses any other key, since a misspelt optional key would silently take its default. */
  Section allowing(String... keys) {
    List<String> allowed = List.of(keys);
    for (String key : table.keySet()) {
      if (!allowed.contains(key)) {
        throw error(key, Names.unknown("key", key, allowed));
      }
    }
    return this;
  }

  boolean has(String key) {
    return table.contains(List.of(key));
  }

  boolean holds(String key, Class<?> type) {
    return type.isInstance(table.get(List.of(key)));
  }

  /** Reads the name of a constant, in any case. */
  <E extends Enum<E>> E keyword(String key, E[] constants) {
    String word = text(key);
    Map<String, E> known = Maps.uniqueIndex(List.of(constants), c -> Ascii.toLowerCase(c.name()));
    E found = known.get(Ascii.toLowerCase(word));
    if (found == null) {
      throw error(key, Names.unknown(key, word, known.keySet()));
    }
    return found;
  }

  /** Reads text that can stand in a heading. */
  String label(String key) {
    String text = text(key);
    if (text.isBlank() || CharMatcher.javaIsoControl().matchesAnyOf(text)) {
      throw error(key, key + " cannot be blank or hold control characters");
    }
    return text;
  }

  double[] numbers(String key) {
    TomlArray array = as(TomlArray.class, key, required(key), "a list of numbers");
    double[] values = new double[array.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = as(Number.class, key, array.get(k), "a list of numbers").doubleValue();
    }
    return values;
  }

  String text(String key) {
    return as(String.class, key, required(key), "text in quotes");
  }

  boolean flag(String key, boolean otherwise) {
    return has(key) ? as(Boolean.class, key, required(key), "true or false") : otherwise;
  }

  int count(String key) {
    double value = as(Number.class, key, required(key), "a whole number").doubleValue();
    if (value != Math.rint(value)) {
      throw error(key, key + " must be a whole number, but is " + value);
    }
    return (int) value;
  }

  double number(String key) {
    return as(Number.class, key, required(key), "a number").doubleValue();
  }

  double number(String key, double otherwise) {
    return has(key) ? number(key) : otherwise;
  }

  /** Reads one number, or a list with one for each period. */
  Series series(String key, int periods) {
    if (!(required(key) instanceof TomlArray array)) {
      return Series.of(number(key));
    }
    if (array.size() != periods) {
      throw error(key, key + " lists " + array.size() + " values for " + periods + " periods");
    }
    return Series.of(numbers(key));
  }

  Section section(String key) {
    TomlTable inner = as(TomlTable.class, key, required(key), "a table, written [" + key + "]");
    return new Section(file, inner, key, lineOf(List.of(key)));
  }

  /** Reads a list of tables, which errors call by their name or else by their number. */
  List<Section> sections(String key, String noun) {
    String kind = "a list of tables" + (subject.isEmpty() ? ", each written [[" + key + "]]" : "");
    TomlArray array = as(TomlArray.class, key, required(key), kind);
    List<Section> sections = new ArrayList<>();
    for (int k = 0; k < array.size(); k++) {
      TomlTable inner = as(TomlTable.class, key, array.get(k), kind);
      String label = inner.get("name") instanceof String name ? name : Integer.toString(k + 1);
      String prefix = subject.isEmpty() ? "" : subject + ", ";
      sections.add(new Section(file, inner, prefix + noun + " " + label, lineOf(List.of(key, k))));
    }
    return sections;
  }

  InputException error(String key, String reason) {
    String prefix = subject.isEmpty() ? "" : subject + ": ";
    return new InputException(file, lineOf(List.of(key)), prefix + reason);
  }

  /** Follows keys and indices as far as they exist, and returns the line reached. */
  int lineOf(List<Object> path) {
    int reached = line;
    @Nullable Object current = table;
    for (Object step : path) {
      TomlPosition position = null;
      if (current instanceof TomlTable inner && step instanceof String key) {
        position = inner.inputPositionOf(List.of(key));
        current = inner.get(List.of(key));
      } else if (current instanceof TomlArray array
          && step instanceof Integer index
          && index < array.size()) {
        position = array.inputPositionOf(index);
        current = array.get(index);
      }
      if (position == null) {
        break;
      }
      reached = position.line();
    }
    return reached;
  }

  private Object required(String key) {
    Object value = table.get(List.of(key));
    if (value == null) {
      throw error(key, "\"" + key + "\" is missing");
    }
    return value;
  }

  private <T> T as(Class<T> type, String key, Object value, String kind) {
    if (!type.isInstance(value)) {
      String found = value instanceof String text ? ", but is the text \"" + text + "\"" : "";
      throw error(key, key + " must be " + kind + found);
    }
    return type.cast(value);
  }
}
