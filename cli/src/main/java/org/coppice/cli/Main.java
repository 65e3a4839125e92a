package org.coppice.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.fit.FitCommand;
import org.coppice.cli.inspect.ExportCommand;
import org.coppice.cli.inspect.InfoCommand;
import org.coppice.cli.simulate.SimulateCommand;
import org.coppice.cli.solve.CompareCommand;
import org.coppice.cli.solve.SolveCommand;
import org.coppice.cli.statistics.AnalyzeCommand;
import org.coppice.cli.statistics.SaaCommand;
import org.coppice.cli.verify.VerifyCommand;
import org.coppice.cli.workshop.GridCommand;
import org.coppice.cli.workshop.HedgeCommand;
import org.coppice.cli.workshop.ReproduceCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code coppice} command. */
@Command(
    name = "coppice",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    synopsisSubcommandLabel = "COMMAND",
    description =
        "Solves multistage stochastic linear, convex and integer programs by nested Benders"
            + " decomposition.",
    commandListHeading = "%nCommands:%n",
    footer = {
      "",
      "Examples:",
      "  coppice solve test-data/smps/bakery",
      "  coppice solve test-data/workshops/two-machine.toml --report workshop.html",
      "  coppice solve --help",
      "",
      "Exit codes: 0 optimal or converged, 1 internal or numerical failure,",
      "2 bad usage or input, 3 infeasible or unbounded, 4 stopped by a limit."
    })
public final class Main {
  private static final List<String> COMMANDS =
      List.of(
          "fit",
          "solve",
          "verify",
          "simulate",
          "saa",
          "analyze",
          "compare",
          "info",
          "export",
          "hedge",
          "grid",
          "reproduce",
          "completion");

  private Main() {}

  private static Subcommand command(String name) {
    return switch (name) {
      case "fit" -> new FitCommand();
      case "solve" -> new SolveCommand();
      case "verify" -> new VerifyCommand();
      case "simulate" -> new SimulateCommand();
      case "saa" -> new SaaCommand();
      case "analyze" -> new AnalyzeCommand();
      case "compare" -> new CompareCommand();
      case "info" -> new InfoCommand();
      case "export" -> new ExportCommand();
      case "hedge" -> new HedgeCommand();
      case "grid" -> new GridCommand();
      case "reproduce" -> new ReproduceCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** Runs a command and exits with its code. */
  public static void main(String[] args) {
    // Results leave in one piece, which a reader such as head takes before it closes the pipe.
    Console console =
        new Console(writer(FileDescriptor.out, false), writer(FileDescriptor.err, true));
    Shutdown shutdown = Shutdown.install(console);
    shutdown.exit(run(console, args));
  }

  /** Runs a command and returns its exit code. */
  public static int run(Console console, String... args) {
    int code;
    try {
      code = execute(console, args);
    } catch (Exception | VirtualMachineError | LinkageError e) {
      code = Failures.report(e, console);
    }
    if (console.out().checkError()) {
      console.error("cannot write to standard output");
      return ExitCode.FAILURE;
    }
    return code;
  }

  private static int execute(Console console, String[] args) throws Exception {
    if (args.length > 0 && args[0].equals("help")) {
      return args.length > 1 && COMMANDS.contains(args[1])
          ? run(console, args[1], "--help")
          : run(console, "--help");
    }
    // Reflecting on a command takes tens of milliseconds, so only the one that runs is set up.
    boolean single = args.length > 0 && COMMANDS.contains(args[0]);
    CommandLine parser = parser(single ? List.of(args[0]) : COMMANDS);
    parser.setOut(console.out()).setErr(console.err());
    CommandLine.ParseResult parsed = parser.parseArgs(args);
    if (CommandLine.printHelpIfRequested(parsed)) {
      return ExitCode.SUCCESS;
    }
    if (!parsed.hasSubcommand()) {
      parser.usage(console.err());
      return ExitCode.BAD_INPUT;
    }
    return ((Subcommand) parsed.subcommand().commandSpec().userObject()).start(console);
  }

  static CommandLine fullParser() {
    return parser(COMMANDS);
  }

  private static CommandLine parser(List<String> commands) {
    CommandLine parser = new CommandLine(new Main());
    for (String name : commands) {
      parser.addSubcommand(name, command(name));
    }
    return parser
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28);
  }

  private static PrintWriter writer(FileDescriptor stream, boolean byLine) {
    return new PrintWriter(new FileOutputStream(stream), byLine, StandardCharsets.UTF_8);
  }
}
