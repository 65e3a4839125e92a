package org.coppice.io.scenarios;

import com.google.common.base.CharMatcher;
import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.ImmutableIntArray;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.coppice.io.common.Json;
import org.coppice.io.common.Warnings;
import org.coppice.io.scenarios.Study.Link;
import org.coppice.io.smps.MpsFile;

/** Finds in a scenario's MPS file the variables that its nodes list. */
final class NonantColumns {
  /** Pyomo and mpi-sppy each rewrite these, so that x[a-b,1] is also x(a_b_1) and x_a_b_1_. */
  private static final CharMatcher PUNCTUATION =
      CharMatcher.inRange('a', 'z')
          .or(CharMatcher.inRange('A', 'Z'))
          .or(CharMatcher.inRange('0', '9'))
          .or(CharMatcher.ascii().negate())
          .negate()
          .precomputed();

  private final MpsFile mps;
  private final Warnings warnings;
  private final Map<String, Integer> byName;
  private final Supplier<ListMultimap<String, Integer>> byPlainName =
      Suppliers.memoize(this::plainNames);
  private final BitSet listed = new BitSet();

  NonantColumns(MpsFile mps, Warnings warnings) {
    this.mps = mps;
    this.warnings = warnings;
    byName = mps.columnsByName();
  }

  Link link(Nonants.Node node) {
    ImmutableIntArray.Builder columns = ImmutableIntArray.builder(node.variables().size());
    for (Json variable : node.variables()) {
      int column = find(variable);
      if (column != Link.ABSENT) {
        if (listed.get(column)) {
          throw variable.error("the variable " + variable.text() + " is listed twice");
        }
        listed.set(column);
      }
      columns.add(column);
    }
    return new Link(node.name(), columns.build());
  }

  private int find(Json variable) {
    String name = variable.text();
    Integer exact = byName.get(name);
    if (exact != null) {
      return exact;
    }
    List<Integer> alike = byPlainName.get().get(plain(name));
    if (alike.size() == 1) {
      return alike.get(0);
    }
    String fact = mps.file().getFileName() + " has no column " + name;
    if (!alike.isEmpty()) {
      throw variable.error(fact + ", and several that differ from it in punctuation alone");
    }
    // A misspelt name would let each scenario decide that variable for itself.
    if (!mps.fromPyomo()) {
      throw variable.error(fact);
    }
    warnings.add(
        "absent variable",
        variable.place(),
        fact + "; Pyomo leaves out unused and fixed variables, and this one is taken as unused");
    return Link.ABSENT;
  }

  private ListMultimap<String, Integer> plainNames() {
    ListMultimap<String, Integer> columns = ArrayListMultimap.create();
    byName.forEach((name, column) -> columns.put(plain(name), column));
    return columns;
  }

  private static String plain(String name) {
    return PUNCTUATION.replaceFrom(name, '_');
  }
}
