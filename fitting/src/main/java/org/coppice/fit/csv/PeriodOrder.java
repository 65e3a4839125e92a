package org.coppice.fit.csv;

import com.google.common.collect.Comparators;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Finds paths whose periods come round on the way, as a water year goes from 10 to 12 to 9. */
final class PeriodOrder {
  private PeriodOrder() {}

  /** Returns the periods in that order, if every path's rows have it. */
  static Optional<List<Long>> wrapping(long[] numbers, List<Object> paths) {
    SetMultimap<Object, Long> byPath = LinkedHashMultimap.create();
    IntStream.range(0, numbers.length).forEach(k -> byPath.put(paths.get(k), numbers[k]));
    List<Long> longest =
        List.copyOf(
            Collections.max(byPath.asMap().values(), Comparator.comparingInt(Collection::size)));
    long start = longest.get(0);
    Comparator<Long> order =
        Comparator.<Long, Boolean>comparing(n -> n < start).thenComparing(n -> n);
    boolean wraps = longest.size() > 2 && longest.get(longest.size() - 1) < start;
    return wraps
            && byPath.asMap().values().stream().allMatch(own -> Comparators.isInOrder(own, order))
        ? Optional.of(LongStream.of(numbers).distinct().boxed().sorted(order).toList())
        : Optional.empty();
  }
}
