package org.coppice.io.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.coppice.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "ISO-8859-1,false"
  })
  void decodesPlainAndGzipped(String charset, boolean mark) throws IOException {
    byte[] bytes = ((mark ? "\uFEFF" : "") + "café\r\nb\rc\n").getBytes(charset);
    for (String name : new String[] {"a.txt", "a.gz"}) {
      AtomicFile.write(folder.resolve(name), out -> out.write(bytes));
      assertThat(TextFiles.read(folder.resolve(name))).isEqualTo("café\nb\nc\n");
    }
  }

  @Test
  void limitsTheDecompressedSize() throws IOException {
    Path file = folder.resolve("large.gz");
    AtomicFile.write(file, out -> out.write(new byte[2 << 20]));
    assertThat(TextFiles.readBytes(file, 2 << 20)).hasSize(2 << 20);
    assertThatThrownBy(() -> TextFiles.readBytes(file, 1 << 20))
        .hasMessageContaining("larger than 1 MiB");
  }

  @Test
  void namesWhatCannotBeRead() throws IOException {
    Path file = folder.resolve("a.gz");
    assertRefused(file, ": no such file or folder");
    assertRefused(folder, ": this is a folder");
    AtomicFile.writeString(file, "some text that is cut short");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 20));
    assertRefused(file, ": the gzip data is truncated");
    Files.writeString(file, "one line\nanother\0");
    assertRefused(file, ":2: this is not text");
  }

  private static void assertRefused(Path file, String message) {
    assertThatThrownBy(() -> TextFiles.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + message);
  }
}
