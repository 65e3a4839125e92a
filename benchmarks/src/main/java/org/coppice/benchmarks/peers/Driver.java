package org.coppice.benchmarks.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.coppice.cli.command.ExitCode;

/**
 * A peer's driver at work. Arrays go to and fro in binary, so no digit is lost and no file is
 * written. The other end is {@code pipe.h}, which ends the process once its input is closed.
 */
final class Driver implements AutoCloseable {
  private final String name;
  private final Process process;

  Driver(String name, Path executable, List<String> arguments) throws IOException {
    this.name = name;
    List<String> command = new ArrayList<>(List.of(executable.toString()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    // By default an OpenMP thread spins for milliseconds at each stage, which is a hundred times
    // slower whenever something else wants its core.
    builder.environment().putIfAbsent("GOMP_SPINCOUNT", "1000");
    process = builder.start();
  }

  void send(int... values) throws IOException {
    ByteBuffer bytes = frame(values.length, Integer.BYTES);
    bytes.asIntBuffer().put(values);
    write(bytes);
  }

  void send(double[] values) throws IOException {
    ByteBuffer bytes = frame(values.length, Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    write(bytes);
  }

  /**
   * Waits for the driver's next array.
   *
   * @throws IllegalArgumentException if the driver has refused the program
   */
  double[] receive() throws IOException {
    try {
      process.getOutputStream().flush();
      double[] values = new double[read(Integer.BYTES).getInt()];
      read(Math.multiplyExact(values.length, Double.BYTES)).asDoubleBuffer().get(values);
      return values;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Returns whether the driver answers or ends within some seconds. */
  boolean answersWithin(double seconds) throws IOException {
    long start = System.nanoTime();
    try {
      while (process.getInputStream().available() == 0
          && !process.waitFor(2, TimeUnit.MILLISECONDS)) {
        if ((System.nanoTime() - start) / 1e9 >= seconds) {
          return false;
        }
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Ends the driver, which removes its own files. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  private static ByteBuffer frame(int count, int size) {
    return ByteBuffer.allocate(Math.toIntExact(Integer.BYTES + (long) count * size))
        .order(ByteOrder.nativeOrder())
        .putInt(count);
  }

  private void write(ByteBuffer bytes) throws IOException {
    try {
      process.getOutputStream().write(bytes.array(), bytes.arrayOffset(), bytes.capacity());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private ByteBuffer read(int count) throws IOException {
    byte[] bytes = process.getInputStream().readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }

  /** A pipe breaks only when the driver ends, and then its last words say why. */
  private IOException failure(IOException cause) throws IOException {
    String message = new String(process.getErrorStream().readAllBytes(), UTF_8).strip();
    int code = process.onExit().join().exitValue();
    if (code == ExitCode.BAD_INPUT) {
      throw new IllegalArgumentException(message, cause);
    }
    return new IOException(
        name + " ended with code " + code + (message.isEmpty() ? "" : ": " + message), cause);
  }
}
