package org.coppice.io.scenarios;

import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableIntArray;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.coppice.io.common.Place;
import org.coppice.io.scenarios.Slots.Label;
import org.coppice.io.smps.MpsFile;
import org.coppice.io.smps.MpsFile.Column;
import org.coppice.io.smps.MpsFile.Product;
import org.coppice.io.smps.MpsFile.Row;
import org.jspecify.annotations.Nullable;

/**
 * The columns and rows of one node, with costs as the program pays them. Columns are numbered along
 * the path: those of the root first, and this node's last.
 */
final class NodeProblem {
  /** A row of a file, and the number along the path of each of that file's columns. */
  record PathRow(Row row, ImmutableIntArray numbers) {
    <K> Map<K, Double> terms(IntFunction<K> byNumber) {
      Map<K, Double> terms = new LinkedHashMap<>();
      for (int k = 0; k < row.columns().length(); k++) {
        terms.put(byNumber.apply(numbers.get(row.columns().get(k))), row.values().get(k));
      }
      return terms;
    }
  }

  final String name;
  final @Nullable NodeProblem parent;

  /** Given the parent. */
  final double probability;

  /** One of the files that it comes from. */
  final Place place;

  final List<Column> columns = new ArrayList<>();
  final List<PathRow> rows = new ArrayList<>();
  final List<Product> products = new ArrayList<>();
  double constant;

  NodeProblem(String name, @Nullable NodeProblem parent, double probability, MpsFile source) {
    this.name = name;
    this.parent = parent;
    this.probability = probability;
    this.place = source.place();
  }

  List<Label> columnLabels() {
    return Lists.transform(columns, own -> new Label(own.name(), own.integer()));
  }

  List<Label> rowLabels() {
    return Lists.transform(rows, own -> new Label(own.row.name(), own.row.relation()));
  }

  List<Sizes> columnSizes() {
    int first = pathWidth() - columns.size();
    double[] largest = new double[columns.size()];
    for (PathRow own : rows) {
      for (int k = 0; k < own.row.columns().length(); k++) {
        int j = own.numbers.get(own.row.columns().get(k)) - first;
        if (j >= 0) {
          largest[j] = Math.max(largest[j], Math.abs(own.row.values().get(k)));
        }
      }
    }
    return IntStream.range(0, largest.length)
        .mapToObj(j -> Sizes.of(columns.get(j), largest[j]))
        .toList();
  }

  List<Sizes> rowSizes() {
    return Lists.transform(rows, own -> Sizes.of(own.row));
  }

  /** Returns the number of columns from the root to here. */
  int pathWidth() {
    return columns.size() + (parent == null ? 0 : parent.pathWidth());
  }
}
