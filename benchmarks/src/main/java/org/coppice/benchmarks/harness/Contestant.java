package org.coppice.benchmarks.harness;

import com.google.common.collect.Lists;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benchmarks.peers.ClpCommand;
import org.coppice.benchmarks.peers.StoptCommand;
import org.coppice.benchmarks.textbook.TextbookCommand;

/** A solver that the harness can run. */
sealed interface Contestant permits Contestant.Program, InProcess {
  /**
   * One that is started as a process. It takes the instance's arguments and {@code --time-limit},
   * and answers with the JSON of {@code coppice solve}.
   */
  sealed interface Program extends Contestant {
    /** Returns the command, up to the instance's arguments. */
    List<String> command(Instance instance);

    /** Returns a command that builds what is missing and prints a version, or nothing. */
    List<String> versionCommand();

    /** Returns whether it takes {@code --seed}. */
    default boolean samples() {
      return true;
    }

    /** Returns whether it runs its policy along the instance's paths by itself, after its time. */
    default boolean pricesItsPolicy() {
      return false;
    }
  }

  /** An installation of Coppice. */
  record Coppice(Path launcher) implements Program {
    @Override
    public List<String> command(Instance instance) {
      return List.of(launcher.toAbsolutePath().toString(), "solve", "--json");
    }

    /** Returns the command that runs a saved policy along the instance's paths. */
    List<String> simulation(Instance instance, Path policy) {
      List<String> command = new ArrayList<>();
      command.addAll(List.of(launcher.toAbsolutePath().toString(), "simulate", "--json"));
      command.addAll(instance.arguments());
      command.addAll(List.of("--policy", policy.toString()));
      command.addAll(List.of("--given", instance.protocol().paths().orElseThrow()));
      return command;
    }

    @Override
    public List<String> versionCommand() {
      return List.of(launcher.toAbsolutePath().toString(), "--version");
    }
  }

  /** Another solver, behind a command of this module in a JVM of its own. */
  enum Peer implements Program {
    TEXTBOOK_SDDP(TextbookCommand.class),
    STOPT(StoptCommand.class),
    CLP(ClpCommand.class);

    private final Class<?> main;

    Peer(Class<?> main) {
      this.main = main;
    }

    /** An SDDP has to be told a bound on the future, and has a policy. */
    boolean isSddp() {
      return this != CLP;
    }

    @Override
    public List<String> command(Instance instance) {
      List<String> command = java();
      if (isSddp()) {
        command.add("--future-bound=" + instance.futureBound());
        instance.protocol().paths().ifPresent(file -> command.add("--given=" + file));
      }
      return command;
    }

    @Override
    public List<String> versionCommand() {
      List<String> command = java();
      command.add("--version");
      return this == TEXTBOOK_SDDP ? List.of() : command;
    }

    @Override
    public boolean pricesItsPolicy() {
      return isSddp();
    }

    private List<String> java() {
      return Lists.newArrayList(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "--enable-native-access=ALL-UNNAMED",
          "-XX:+UseSerialGC",
          "-XX:MaxRAMPercentage=70",
          "-cp",
          System.getProperty("java.class.path"),
          main.getName());
    }
  }

  /** SCIP's Benders decomposition. */
  record Scip(Path script) implements Program {
    @Override
    public List<String> command(Instance instance) {
      return List.of(script.toAbsolutePath().toString());
    }

    @Override
    public List<String> versionCommand() {
      return List.of(script.toAbsolutePath().toString(), "--version");
    }

    @Override
    public boolean samples() {
      return false;
    }
  }
}
