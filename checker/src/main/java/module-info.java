import org.jspecify.annotations.NullMarked;

/** The checker of certificates. It shares the model with the solvers, and no arithmetic. */
@NullMarked
module org.coppice.checker {
  requires static transitive org.jspecify;
  requires transitive org.coppice.core;
  requires com.fasterxml.jackson.core;

  exports org.coppice.checker;
}
