import org.jspecify.annotations.NullMarked;

/** The {@code coppice} command. It has no Java API. */
@NullMarked
module org.coppice.cli {
  requires static org.jspecify;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.dataformat.csv;
  requires com.google.common;
  requires info.picocli;
  requires org.coppice.checker;
  requires org.coppice.core;
  requires org.coppice.decomposition;
  requires org.coppice.fit;
  requires org.coppice.flowcontrol;

  exports org.coppice.cli to
      org.coppice.benchmarks;
  exports org.coppice.cli.command to
      org.coppice.benchmarks;
  exports org.coppice.cli.options to
      org.coppice.benchmarks;
  exports org.coppice.cli.output to
      org.coppice.benchmarks;
  exports org.coppice.cli.report to
      org.coppice.benchmarks;

  opens org.coppice.cli to
      info.picocli;
  opens org.coppice.cli.command to
      info.picocli;
  opens org.coppice.cli.fit to
      info.picocli;
  opens org.coppice.cli.inspect to
      info.picocli;
  opens org.coppice.cli.options to
      info.picocli;
  opens org.coppice.cli.simulate to
      info.picocli;
  opens org.coppice.cli.solve to
      info.picocli;
  opens org.coppice.cli.statistics to
      info.picocli;
  opens org.coppice.cli.verify to
      info.picocli;
  opens org.coppice.cli.workshop to
      info.picocli;

  uses org.coppice.parallel.ClusterProvider;
}
