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
    if (!isYarnDriver()) {
      System.exit(exitCode);
    } else if (exitCode == ExitCode.FAILURE || exitCode == ExitCode.BAD_INPUT) {
      throw new IllegalStateException("coppice ended with exit code " + exitCode);
    }
  }

  /**
   * In YARN's cluster mode, main runs inside Spark's application master. That takes any System.exit
   * for a failure and starts the whole run again, so main must return or throw.
   */
  private static boolean isYarnDriver() {
    return System.getProperty("spark.yarn.app.id") != null
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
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
