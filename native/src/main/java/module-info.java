import org.jspecify.annotations.NullMarked;

/** The bindings to HiGHS and to Coppice's own simplex method. They are not public API. */
@NullMarked
module org.coppice.highs {
  requires static transitive org.jspecify;

  exports org.coppice.highs to
      org.coppice.core;
  exports org.coppice.simplex to
      org.coppice.decomposition;
}
