package org.coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkConf;
import org.apache.spark.launcher.JavaModuleOptions;

/** A real master and two workers on the loopback address. They have Spark's jars, and not ours. */
final class Standalone implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";
  static final Path BUNDLE = Path.of(System.getProperty("coppice.bundle"));
  static final String LIGHT_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
  private static final String UI_LOCK = "org.apache.spark.ui.JWSFilter";

  final String url;
  private final Path home;
  private final List<Process> processes = new CopyOnWriteArrayList<>();

  Standalone(Path home) throws IOException {
    this.home = home;
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    Files.createSymbolicLink(home.resolve("jars"), BUNDLE.resolveSibling("lib"));
    int port = freePort();
    url = "spark://" + LOOPBACK + ":" + port;
    String common = " --host " + LOOPBACK + " --webui-port 0 ";
    start("master", "master.Master", words("--port " + port + common));
    await("the master", () -> log("master").contains("I have been elected leader"));
    for (String name : List.of("worker-1", "worker-2")) {
      start(
          name, "worker.Worker", words("--cores 1 --memory 1g --work-dir " + name + common + url));
    }
    await("two workers", () -> log("master").split("Registering worker", -1).length > 2);
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(LOOPBACK))) {
      return socket.getLocalPort();
    }
  }

  static List<String> words(String line) {
    return List.of(line.trim().split(" +"));
  }

  SparkConf settings() {
    return new SparkConf()
        .setMaster(url)
        .set("spark.executor.memory", "512m")
        .set("spark.executor.extraJavaOptions", LIGHT_JVM);
  }

  /** Starts one of Spark's programs, with its output in NAME.out and its log in NAME.log. */
  Process start(String name, String program, List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        words(LIGHT_JVM + " -Dspark.ui.enabled=false -Dspark.master.rest.enabled=false"));
    command.addAll(words(JavaModuleOptions.defaultModuleOptions()));
    // A master or worker has no switch for its web UI, so it asks for a key that nobody has.
    command.add("-Dspark.ui.filters=" + UI_LOCK);
    command.add("-Dspark." + UI_LOCK + ".param.secretKey=" + UUID.randomUUID() + UUID.randomUUID());
    command.addAll(
        List.of("-cp", home.resolve("jars") + "/*", "org.apache.spark.deploy." + program));
    command.addAll(arguments);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectOutput(home.resolve(name + ".out").toFile())
            .redirectError(home.resolve(name + ".log").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_LOCAL_DIRS",
                home.toString(),
                "SPARK_LOCAL_IP",
                LOOPBACK,
                "SPARK_SCALA_VERSION",
                "2.13"));
    Process process = builder.start();
    processes.add(process);
    return process;
  }

  String log(String name) {
    try {
      return Files.readString(home.resolve(name + ".log"), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Kills one of this cluster's executors, as kill -9 does. */
  void kill(long pid) {
    ProcessHandle executor =
        processes.stream()
            .flatMap(Process::descendants)
            .filter(p -> p.pid() == pid)
            .findAny()
            .orElseThrow();
    assertThat(executor.destroyForcibly()).isTrue();
  }

  /** Kills every executor at once, and returns their process numbers. */
  List<Long> killExecutors() {
    List<Long> pids =
        processes.stream().flatMap(Process::children).map(ProcessHandle::pid).toList();
    pids.forEach(this::kill);
    return pids;
  }

  /** Kills the workers with their executors, and leaves the master. */
  void killWorkers() {
    processes.stream().skip(1).forEach(Standalone::killWithExecutors);
  }

  static void await(String what, BooleanSupplier condition) {
    long end = System.nanoTime() + Duration.ofMinutes(3).toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - end).as("still waiting for " + what).isNegative();
      LockSupport.parkNanos(50_000_000);
    }
  }

  @Override
  public void close() {
    processes.forEach(Standalone::killWithExecutors);
  }

  private static void killWithExecutors(Process process) {
    List<ProcessHandle> executors = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    executors.forEach(ProcessHandle::destroyForcibly);
  }
}
