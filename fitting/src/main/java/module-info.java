import org.jspecify.annotations.NullMarked;

/** Models of uncertainty, fitted to histories. */
@NullMarked
module org.coppice.fit {
  requires static transitive org.jspecify;
  requires transitive org.coppice.core;
  requires com.google.common;
  requires hipparchus.clustering;
  requires hipparchus.core;

  exports org.coppice.fit;
}
