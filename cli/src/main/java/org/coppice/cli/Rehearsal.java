package org.coppice.cli;

import java.io.PrintWriter;
import java.io.Writer;
import org.coppice.cli.command.Console;

/** Loads the classes of a typical run, for {@code bin/coppice} to put in a class-data archive. */
public final class Rehearsal {
  private Rehearsal() {}

  /** Solves small examples from the folder given, and prints nothing. */
  public static void main(String[] args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Console console = new Console(nowhere, nowhere);
    String smps = args[0] + "/smps/heating";
    Main.run(console, "solve", smps, "--json");
    Main.run(console, "solve", smps, "--method", "extensive", "--sample", "5");
    Main.run(console, "solve", args[0] + "/sof/bakery.sof.json", "--time-limit", "60");
    Main.run(console, "solve", args[0] + "/workshops/two-machine.toml", "--periods", "5");
    Main.run(
        console,
        "solve",
        args[0] + "/workshops/two-machine.toml",
        "--periods",
        "12",
        "--iteration-limit",
        "4",
        "--json");
    Main.run(console, "solve", args[0] + "/smps/bakery", "--json", "--time-limit", "60");
    Main.run(console, "solve", args[0] + "/how-to/boiler");
    Main.run(console, "solve", args[0] + "/sof/lots-4.sof.json.gz");
    Main.run(console, "solve", args[0] + "/workshops/one-machine-stationary.toml", "--gap", "0.01");
    Main.run(
        console,
        "solve",
        args[0] + "/workshops/two-machine.toml",
        "--periods",
        "6",
        "--prove",
        "--exact-budget",
        "0",
        "--iteration-limit",
        "4");
    Main.run(console, "info", smps);
    Main.run(console, "--help");
  }
}
