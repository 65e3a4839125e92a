import org.jspecify.annotations.NullMarked;

/** Manufacturing flow control by stochastic programming, after Haurie and Moresino (1999). */
@NullMarked
module org.coppice.flowcontrol {
  requires static transitive org.jspecify;
  requires transitive org.coppice.core;
  requires transitive org.coppice.decomposition;
  requires com.google.common;
  requires org.tomlj;

  exports org.coppice.flowcontrol;
  exports org.coppice.flowcontrol.check;
  exports org.coppice.flowcontrol.policy;
}
