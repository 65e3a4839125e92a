package org.coppice.io.scenarios;

import java.nio.file.Path;
import java.util.List;
import org.coppice.io.common.Budget;
import org.coppice.io.common.ProbabilityRule;

/** One tool's way of saying which MPS files make up a program, and what they share. */
interface Layout {
  /** Returns every file that {@link #read} would open. */
  List<Path> inputs();

  Study read(ProbabilityRule rule, Budget budget);
}
