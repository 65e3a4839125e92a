package org.coppice.support;

/**
 * Counts each thread's work in LPs and searches, in about the nanoseconds that it takes. Unlike
 * time, the count is the same in every run, so a result may depend on it.
 */
public final class WorkMeter {
  private static final ThreadLocal<long[]> COUNT = ThreadLocal.withInitial(() -> new long[1]);

  private WorkMeter() {}

  /** Returns what this thread has done so far. Only differences mean anything. */
  public static long read() {
    return COUNT.get()[0];
  }

  /** Counts work for this thread. */
  public static void add(long work) {
    COUNT.get()[0] += work;
  }

  /** Returns the work since a reading and takes it back, so that it can be counted elsewhere. */
  public static long takeSince(long reading) {
    long[] count = COUNT.get();
    long work = count[0] - reading;
    count[0] = reading;
    return work;
  }
}
