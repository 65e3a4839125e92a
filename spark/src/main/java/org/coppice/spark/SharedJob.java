package org.coppice.spark;

import java.io.Serializable;

/**
 * A job as it is broadcast. Spark closes each executor's copy when the broadcast is destroyed, and
 * that releases the worker there.
 */
final class SharedJob implements Serializable, AutoCloseable {
  final String id;
  final byte[] bytes;

  SharedJob(String id, byte[] bytes) {
    this.id = id;
    this.bytes = bytes;
  }

  @Override
  public void close() {
    Residents.release(id);
  }
}
