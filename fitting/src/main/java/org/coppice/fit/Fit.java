package org.coppice.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.coppice.model.ProgramBuilder;

/** A random process that was fitted to a {@link History}. Immutable. */
public sealed interface Fit permits Autoregression, ScenarioGraph {
  /** Returns the names of the series. */
  List<String> series();

  /** Returns the names of the periods. */
  List<String> periods();

  /** Returns whether the first period follows the last, so that there can be more stages. */
  boolean repeats();

  /** Returns the period, from 0, that the first stage gets. */
  int firstPeriod();

  /** Returns the names of the periods, beginning with that one. */
  default List<String> periodsFromFirst() {
    List<String> names = new ArrayList<>(periods());
    Collections.rotate(names, -firstPeriod());
    return List.copyOf(names);
  }

  /** Returns what the user should know about the data. */
  List<String> warnings();

  /** Draws paths like those of the history, to compare with it. */
  History sample(int paths, long seed);

  /** Returns the means by which to add this process to the stages of a program. */
  Feed feed(ProgramBuilder model);
}
