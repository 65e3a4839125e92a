package org.coppice.checker;

/** A record of the certificate does not fit the program. The reader adds the file and line. */
final class Misfit extends RuntimeException {
  Misfit(String reason) {
    super(reason);
  }
}
