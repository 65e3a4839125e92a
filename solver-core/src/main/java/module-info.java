import org.jspecify.annotations.NullMarked;

/** Stochastic programs, their file formats, and the deterministic equivalent. */
@NullMarked
module org.coppice.core {
  requires static transitive org.jspecify;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.dataformat.csv;
  requires com.google.common;
  requires it.unimi.dsi.fastutil.core;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.rng.sampling;
  requires org.apache.commons.rng.simple;
  requires org.apache.commons.statistics.distribution;
  requires org.coppice.highs;

  exports org.coppice.coverage to
      org.coppice.checker,
      org.coppice.cli,
      org.coppice.decomposition;
  exports org.coppice.io;
  exports org.coppice.io.files to
      org.coppice.benchmarks,
      org.coppice.checker,
      org.coppice.cli,
      org.coppice.decomposition,
      org.coppice.fit,
      org.coppice.flowcontrol;
  exports org.coppice.io.sof to
      org.coppice.cli;
  exports org.coppice.io.scenarios to
      org.coppice.cli;
  exports org.coppice.lp;
  exports org.coppice.model;
  exports org.coppice.model.risk to
      org.coppice.checker,
      org.coppice.decomposition;
  exports org.coppice.extensive;
  exports org.coppice.extensive.tree to
      org.coppice.decomposition;
  exports org.coppice.parallel;
  exports org.coppice.reformulation to
      org.coppice.decomposition;
  exports org.coppice.sampling;
  exports org.coppice.solver;
  exports org.coppice.support to
      org.coppice.cli,
      org.coppice.decomposition;
  exports org.coppice.internal to
      org.coppice.benchmarks,
      org.coppice.decomposition;
}
