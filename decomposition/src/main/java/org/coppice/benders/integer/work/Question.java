package org.coppice.benders.integer.work;

import java.io.Serializable;

/** Something that can be asked of every outcome at a site. */
public interface Question extends Serializable {
  /** Answers for the outcome that is on a bench. */
  Answer ask(Bench bench, Site site);

  /** Returns whether the answer takes one LP, and no search. */
  default boolean isLinear() {
    return false;
  }
}
