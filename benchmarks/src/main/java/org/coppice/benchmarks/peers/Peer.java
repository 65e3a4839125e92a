package org.coppice.benchmarks.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * A solver that Debian packages, and the C++ driver that is compiled against it on first use.
 *
 * @param headers one file of each library, by which to tell that it is installed
 * @param sources class-path resources, of which the first includes the rest
 * @param flags the compiler's last arguments
 */
record Peer(String name, String packages, List<Path> headers, List<String> sources, String flags) {
  private static final Path CLP_HEADER = Path.of("/usr/include/coin/ClpSimplex.hpp");
  private static final String COMPILER =
      "c++ -std=c++17 -O2 -DNDEBUG -Wall -Wextra -Werror -pthread";

  static final Peer CLP =
      new Peer(
          "Clp",
          "g++ coinor-libclp-dev",
          List.of(CLP_HEADER),
          List.of("clp.cpp", "pipe.h"),
          "-lClpSolver -lClp -lCoinUtils");

  static final Peer STOPT =
      new Peer(
          "StOpt",
          "g++ libstopt-dev coinor-libclp-dev",
          List.of(Path.of("/usr/include/StOpt/sddp/backwardSDDPTree.h"), CLP_HEADER),
          List.of("stopt.cpp", "optimizer.h", "simulator.h", "node_lp.h", "lattice.h", "pipe.h"),
          "-fopenmp -isystem /usr/include/eigen3 -lstopt -lgeners -lboost_timer -lClp -lCoinUtils");

  boolean isInstalled() {
    return headers.stream().allMatch(Files::isRegularFile);
  }

  /** Returns the solver's version, and so leaves the driver built. */
  String version() throws IOException {
    return output(new ProcessBuilder(driver().toString(), "--version"));
  }

  /** Returns the driver's executable, which is built if need be. */
  Path driver() throws IOException {
    return driver(DriverCache.folder());
  }

  Path driver(Path cache) throws IOException {
    if (!isInstalled()) {
      throw new IOException(name + " is not installed; " + advice());
    }
    Path executable = cache.resolve(name + "-" + fingerprint());
    if (!Files.isExecutable(executable)) {
      Path workshop = Files.createTempDirectory(cache, "build-");
      try {
        // Another process may be building the same, and must never start half a file.
        Files.move(compile(workshop), executable, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        MoreFiles.deleteRecursively(workshop, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    }
    return executable;
  }

  /** Changes with the sources, the flags, and any upgrade of the libraries. */
  private String fingerprint() throws IOException {
    Hasher hasher = Hashing.sha256().newHasher();
    hasher.putString(COMPILER + flags + System.getProperty("os.arch"), UTF_8);
    for (String source : sources) {
      hasher.putBytes(text(source));
    }
    for (Path header : headers) {
      hasher.putLong(Files.getLastModifiedTime(header).toMillis());
    }
    return hasher.hash().toString().substring(0, 16);
  }

  private Path compile(Path folder) throws IOException {
    for (String source : sources) {
      Files.write(folder.resolve(source), text(source));
    }
    List<String> command = new ArrayList<>(Splitter.on(' ').splitToList(COMPILER));
    command.addAll(List.of(sources.get(0), "-o", "driver"));
    command.addAll(Splitter.on(' ').splitToList(flags));
    try {
      output(new ProcessBuilder(command).directory(folder.toFile()));
    } catch (IOException e) {
      throw new IOException(
          "cannot build the driver of " + name + " (" + e.getMessage() + "); " + advice(), e);
    }
    return folder.resolve("driver");
  }

  private String advice() {
    return "on Debian, run: apt install " + packages;
  }

  private static byte[] text(String source) throws IOException {
    return Resources.toByteArray(Resources.getResource(Peer.class, source));
  }

  private static String output(ProcessBuilder builder) throws IOException {
    Process process = builder.redirectErrorStream(true).start();
    String text = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(
          text.lines().filter(line -> line.matches(".*(error|cannot).*")).findFirst().orElse(text));
    }
    return text;
  }
}
