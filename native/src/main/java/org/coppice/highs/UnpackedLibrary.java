package org.coppice.highs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * A library of the jar as a file, until it has been loaded. It lies in a new directory that only
 * its user can enter, so JVMs never share a file, and no other user can swap one.
 */
final class UnpackedLibrary implements AutoCloseable {
  static final String LAYER = "jni.bin";
  static final String HIGHS = "highs.bin";

  private static final String PREFIX = "coppice-native-";
  private static final int ATTEMPTS = 1000;
  private static final long ABANDONED_AFTER_MILLISECONDS = 60_000;

  final File file;
  private final File directory;

  UnpackedLibrary(String name) throws IOException {
    try (InputStream in = UnpackedLibrary.class.getResourceAsStream(Platform.name() + "/" + name)) {
      if (in == null) {
        throw LoadFailures.unsupportedPlatform();
      }
      directory = createDirectory(new File(System.getProperty("java.io.tmpdir")).getAbsoluteFile());
      file = new File(directory, name);
      try (OutputStream out = new FileOutputStream(file)) {
        byte[] buffer = new byte[1 << 17];
        for (int length; (length = in.readNBytes(buffer, 0, buffer.length)) > 0; ) {
          out.write(buffer, 0, length);
        }
      } catch (IOException e) {
        delete(directory);
        throw e;
      }
    }
  }

  /** A loaded file cannot be deleted on Windows, nor its directory on NFS, and that is no error. */
  @Override
  public void close() {
    if (!delete(directory) && file.getName().equals(LAYER)) {
      deleteAbandoned(directory.getParentFile());
    }
  }

  /** Files.createTempDirectory would start a secure random generator, which is slow. */
  private static File createDirectory(File parent) throws IOException {
    for (int attempt = 1; ; attempt++) {
      Path path = new File(parent, PREFIX + Long.toHexString(System.nanoTime() + attempt)).toPath();
      try {
        // On Windows the temporary directory is the user's own, and passes on its access rights.
        if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.createDirectory(
              path,
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
          Files.createDirectory(path);
        }
        return path.toFile();
      } catch (FileAlreadyExistsException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /** Deletes what earlier runs had to leave. A newer directory may be about to be loaded. */
  private static void deleteAbandoned(File parent) {
    String[] names = parent.list();
    for (String name : names == null ? new String[0] : names) {
      File other = new File(parent, name);
      if (name.startsWith(PREFIX)
          && System.currentTimeMillis() - other.lastModified() > ABANDONED_AFTER_MILLISECONDS
          && Files.isDirectory(other.toPath(), NOFOLLOW_LINKS)) {
        delete(other);
      }
    }
  }

  private static boolean delete(File directory) {
    new File(directory, LAYER).delete();
    new File(directory, HIGHS).delete();
    return directory.delete();
  }
}
