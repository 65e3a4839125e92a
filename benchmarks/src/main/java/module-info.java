import org.jspecify.annotations.NullMarked;

/** The benchmark harness, and experiments written in Java. */
@NullMarked
module org.coppice.benchmarks {
  requires static transitive org.jspecify;
  requires transitive org.coppice.decomposition;
  requires com.fasterxml.jackson.databind;
  requires com.google.common;
  requires info.picocli;
  requires org.coppice.cli;
  requires org.tomlj;

  exports org.coppice.experiment;

  opens org.coppice.benchmarks.harness to
      info.picocli;
  opens org.coppice.benchmarks.peers to
      info.picocli;
  opens org.coppice.benchmarks.protocol to
      info.picocli;
  opens org.coppice.benchmarks.textbook to
      info.picocli;
}
