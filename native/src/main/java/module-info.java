import org.jspecify.annotations.NullMarked;

/** The binding to HiGHS. It serves Coppice's own LP back end and is not public API. */
@NullMarked
module org.coppice.highs {
  requires static transitive org.jspecify;

  exports org.coppice.highs to
      org.coppice.core;
}
