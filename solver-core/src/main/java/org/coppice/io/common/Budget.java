package org.coppice.io.common;

/**
 * Bounds what a file may grow into. A few lines can stand for very many nodes and inherited values,
 * and the refusal has to come before the memory runs out.
 */
public final class Budget {
  /** What a row, a column or the like counts as, in numbers. */
  public static final int NAMED_ITEM = 10;

  private static final long MAX_NODES = 10_000_000;
  private static final long MAX_VALUES = 500_000_000;
  private static final long HEAP_PER_NODE = 1000;
  private static final long HEAP_PER_VALUE = 64;

  private final long heap = Runtime.getRuntime().maxMemory();
  private double nodes;
  private double values;

  /** Accounts for nodes, or arcs between them, that are about to be stored. */
  public void spendNodes(double count, Place place) {
    nodes += count;
    check(nodes, MAX_NODES, heap / HEAP_PER_NODE, "nodes", place);
  }

  /** Accounts for numbers, such as matrix entries and the values of random parameters. */
  public void spendValues(double count, Place place) {
    values += count;
    check(values, MAX_VALUES, heap / HEAP_PER_VALUE, "numbers", place);
  }

  private static void check(double used, long limit, long fitting, String what, Place place) {
    if (used > Math.min(limit, fitting)) {
      throw place.error(
          "the program needs more than "
              + Math.min(limit, fitting)
              + " stored "
              + what
              + (used > limit ? "; " : ", which is what fits in the Java heap; raise -Xmx, or ")
              + "use a smaller tree, or independent stages");
    }
  }
}
