package org.coppice.io.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.File;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.GZIPOutputStream;

/**
 * Writes a file completely or not at all. The content goes to a temporary file beside the target,
 * which replaces the target once it is on disk. A symbolic link is followed, an existing file keeps
 * its permissions, and a device or pipe such as {@code /dev/stdout} is written directly. A name
 * that ends in {@code .gz} is gzipped. Failures say {@code cannot write FILE: reason}.
 */
public final class AtomicFile {
  private static final int MAX_LINKS = 40;
  private static final int WINDOWS_ATTEMPTS = 40;
  private static final Duration PAUSE = Duration.ofMillis(50);

  /** Produces a file's content. It need not flush or close the sink. */
  @FunctionalInterface
  public interface Content<T> {
    /** Writes the content. */
    void writeTo(T sink) throws IOException;
  }

  private record Move(Path file, Path temporary, Path target) {}

  private AtomicFile() {}

  /** Writes a string as UTF-8. */
  public static void writeString(Path file, String text) throws IOException {
    writeText(file, out -> out.write(text));
  }

  /** Writes text as UTF-8. */
  public static void writeText(Path file, Content<Writer> content) throws IOException {
    write(file, encoded(content));
  }

  /** Writes files that belong together. None is replaced until all are on disk. */
  public static void writeTexts(List<Path> files, List<Content<Writer>> contents)
      throws IOException {
    writeAll(files, contents.stream().map(AtomicFile::encoded).toList());
  }

  /** Writes bytes. */
  public static void write(Path file, Content<OutputStream> content) throws IOException {
    writeAll(List.of(file), List.of(content));
  }

  /** Fails as writing would for a bad path, so that a long run can stop before it starts. */
  public static void checkWritable(Path file) throws IOException {
    try {
      Path target = writableTarget(file);
      if (!isStream(target)) {
        Files.delete(createBeside(target));
      }
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  private static Content<OutputStream> encoded(Content<Writer> content) {
    return bytes -> {
      try (Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))) {
        content.writeTo(out);
      }
    };
  }

  private static void writeAll(List<Path> files, List<Content<OutputStream>> contents)
      throws IOException {
    List<Move> moves = new ArrayList<>();
    Path file = files.get(0);
    try {
      for (int k = 0; k < files.size(); k++) {
        file = files.get(k);
        Path target = writableTarget(file);
        boolean gzip = file.toString().endsWith(".gz");
        if (isStream(target)) {
          try (OutputStream out = Files.newOutputStream(target, APPEND)) {
            fill(out, gzip, contents.get(k));
          }
        } else {
          Move move = new Move(file, createBeside(target), target);
          moves.add(move);
          store(move, gzip, contents.get(k));
        }
      }
      for (Move move : moves) {
        file = move.file;
        replace(move);
      }
    } catch (IOException e) {
      throw failure(file, e);
    } finally {
      for (Move move : moves) {
        Files.deleteIfExists(move.temporary);
      }
    }
  }

  /** Windows replaces no file that is open, as it is for a moment to a reader or virus scanner. */
  private static void replace(Move move) throws IOException {
    for (int left = File.separatorChar == '\\' ? WINDOWS_ATTEMPTS : 1; ; left--) {
      try {
        Files.move(move.temporary, move.target, ATOMIC_MOVE);
        return;
      } catch (FileSystemException e) {
        if (left == 1) {
          throw e;
        }
        Uninterruptibles.sleepUninterruptibly(PAUSE);
      }
    }
  }

  private static IOException failure(Path file, IOException cause) {
    return new IOException("cannot write " + file + ": " + FileErrors.describe(cause), cause);
  }

  private static Path writableTarget(Path file) throws IOException {
    Path target = file.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(target) && !isStream(target); links++) {
      if (links == MAX_LINKS) {
        throw new IOException("too many symbolic links");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    if (Files.isDirectory(target)) {
      throw new IOException("it is a folder");
    }
    if (Files.exists(target) && !Files.isWritable(target)) {
      throw new AccessDeniedException(target.toString());
    }
    return target;
  }

  /** An open descriptor is a stream even where it has been redirected to a regular file. */
  private static boolean isStream(Path path) {
    return path.startsWith("/proc")
        || path.startsWith("/dev/fd")
        || (Files.exists(path) && !Files.isRegularFile(path));
  }

  private static Path createBeside(Path target) throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    // Unlike createTempFile, this gives the permissions that any new file would have.
    return Files.createFile(target.resolveSibling(".coppice-" + unique + ".tmp"));
  }

  private static void store(Move move, boolean gzip, Content<OutputStream> content)
      throws IOException {
    // A channel would close when the thread is interrupted, which is when checkpoints are due.
    try (FileOutputStream out = new FileOutputStream(move.temporary.toFile())) {
      PosixFileAttributeView view =
          Files.getFileAttributeView(move.temporary, PosixFileAttributeView.class);
      if (view != null && Files.exists(move.target)) {
        view.setPermissions(Files.getPosixFilePermissions(move.target));
      }
      fill(out, gzip, content);
      out.getFD().sync();
    }
  }

  private static void fill(OutputStream file, boolean gzip, Content<OutputStream> content)
      throws IOException {
    OutputStream shielded = new KeptOpen(file);
    try (OutputStream out =
        new BufferedOutputStream(gzip ? new GZIPOutputStream(shielded) : shielded, 1 << 16)) {
      content.writeTo(out);
    } catch (UncheckedIOException e) {
      throw new IOException(e.getCause() == null ? null : e.getCause().getMessage(), e);
    }
  }

  /** Lets the content close its sink before the file is synced. */
  private static final class KeptOpen extends FilterOutputStream {
    KeptOpen(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }
}
