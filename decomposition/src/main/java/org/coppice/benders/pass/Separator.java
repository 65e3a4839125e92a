package org.coppice.benders.pass;

import java.util.List;

/** Raises the lower approximation at solved trials: by the {@link CutMaker}, once or in steps. */
@FunctionalInterface
public interface Separator {
  /** Takes trials of one stage, and returns how many cuts were new. */
  int addCuts(List<Trial> solved);
}
