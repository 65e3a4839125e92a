package org.coppice.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.coppice.cli.report.Text;
import org.coppice.solver.Cancellation;

/** A command's link to its user: results, messages and Ctrl-C. */
public final class Console {
  private final PrintWriter out;
  private final PrintWriter err;
  private final Cancellation cancellation = new Cancellation();
  private volatile boolean cancellable;
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private volatile boolean quiet;

  /** Creates a console on standard output and standard error, or their stand-ins. */
  public Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  /** Returns a console on standard output and standard error, in UTF-8. */
  public static Console standard() {
    return new Console(
        new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8));
  }

  /** Returns where results go. */
  public PrintWriter out() {
    return out;
  }

  /** Returns where everything else goes. */
  public PrintWriter err() {
    return err;
  }

  void hideProgress() {
    quiet = true;
  }

  /** Shows a line of progress, unless {@code --quiet} was given. */
  public void progress(String line) {
    if (!quiet) {
      note(line);
    }
  }

  /** Shows a line that is no result, and that the user should see. */
  public void note(String line) {
    out.flush();
    err.println(line);
  }

  /** Shows a warning. */
  public void warn(String message) {
    warnings.add(message);
    note("warning: " + Text.printable(message));
  }

  /** Returns the warnings that have been shown. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Shows why the command failed. */
  public void error(String message) {
    note("error: " + Text.printable(message));
  }

  /** Returns the switch that Ctrl-C throws. Once it is taken, Ctrl-C waits for the command. */
  public Cancellation cancellation() {
    cancellable = true;
    return cancellation;
  }

  /** Cancels the command, and returns whether it will notice. */
  public boolean interrupt() {
    cancellation.cancel();
    return cancellable;
  }
}
