package org.coppice.io.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir Path folder;

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "old");
    AtomicFile.checkWritable(file);
    assertThatThrownBy(
            () ->
                AtomicFile.write(
                    file,
                    out -> {
                      out.write(new byte[1 << 20]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessage("cannot write " + file + ": No space left on device");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("a");
  }

  @Test
  void aFileThatIsBeingReadIsReplaced() throws Exception {
    Path file = Files.writeString(folder.resolve("a"), "old");
    FutureTask<?> write =
        new FutureTask<>(
            () -> {
              AtomicFile.writeString(file, "new");
              return null;
            });
    try (InputStream reader = new FileInputStream(file.toFile())) {
      new Thread(write).start();
      Thread.sleep(300);
      assertThat(reader).hasContent("old");
    }
    write.get();
    assertThat(file).hasContent("new");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void followsLinksAndKeepsPermissions() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("a"));
    AtomicFile.writeString(link, "new");
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  void writesOnAnInterruptedThread() throws IOException {
    Thread.currentThread().interrupt();
    AtomicFile.writeString(folder.resolve("a"), "saved");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(folder.resolve("a")).hasContent("saved");
  }

  @Test
  void namesBadPaths() {
    assertThatThrownBy(() -> AtomicFile.checkWritable(folder.resolve("no/a")))
        .hasMessageEndingWith("no such file or folder");
    assertThatThrownBy(() -> AtomicFile.writeString(folder, "x"))
        .hasMessageEndingWith("it is a folder");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void writesToDevicesDirectly() {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full));
    assertThatThrownBy(() -> AtomicFile.writeString(full, "x"))
        .hasMessageStartingWith("cannot write /dev/full");
    assertThat(Files.isRegularFile(full)).isFalse();
  }
}
