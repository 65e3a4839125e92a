import org.jspecify.annotations.NullMarked;

/** Nested Benders decomposition, its policies, and statistics on them. */
@NullMarked
module org.coppice.decomposition {
  requires transitive org.coppice.core;
  requires com.fasterxml.jackson.core;
  requires com.google.common;
  requires it.unimi.dsi.fastutil.core;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.rng.core;
  requires org.coppice.highs;

  exports org.coppice.analysis;
  exports org.coppice.benders;
  exports org.coppice.benders.strategy;
}
