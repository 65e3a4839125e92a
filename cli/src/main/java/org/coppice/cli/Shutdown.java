package org.coppice.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;

/** Turns Ctrl-C or SIGTERM into a cancellation, and lets the command report what it has. */
final class Shutdown extends Thread {
  /** Enough to write a large policy. A JVM that is shutting down ignores a second Ctrl-C. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Console console;
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile int code = ExitCode.STOPPED;

  private Shutdown(Console console) {
    super("coppice-shutdown");
    this.console = console;
  }

  static Shutdown install(Console console) {
    Shutdown hook = new Shutdown(console);
    Runtime.getRuntime().addShutdownHook(hook);
    return hook;
  }

  void exit(int exitCode) {
    code = exitCode;
    finished.countDown();
    System.exit(exitCode);
  }

  @Override
  public void run() {
    boolean signalled = finished.getCount() > 0;
    if (signalled) {
      if (!console.interrupt() || !Uninterruptibles.awaitUninterruptibly(finished, PATIENCE)) {
        console.error("interrupted");
      }
      // Otherwise the exit code would be the signal's.
      Runtime.getRuntime().halt(code);
    }
  }
}
