package org.coppice.io.smps;

/** Where a scenario gets the values that it does not list. */
public enum Omitted {
  FROM_PARENT,
  FROM_CORE,

  /** The user has not chosen: from the parent, with a warning if the core's would differ. */
  UNSTATED
}
