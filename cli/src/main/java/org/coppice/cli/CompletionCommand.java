package org.coppice.cli;

import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Prints a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(coppice completion)"})
final class CompletionCommand extends Subcommand {
  @Override
  public int run(Console console) {
    console.out().print(AutoComplete.bash("coppice", Main.fullParser()));
    return ExitCode.SUCCESS;
  }
}
