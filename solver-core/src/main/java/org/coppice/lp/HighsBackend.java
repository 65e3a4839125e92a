package org.coppice.lp;

/** The default back end. As an enum, it is still recognised after serialization. */
enum HighsBackend implements LpBackend {
  INSTANCE;

  @Override
  public LpSolver open() {
    return new HighsLp(WorkLimit.BY_SIZE);
  }
}
