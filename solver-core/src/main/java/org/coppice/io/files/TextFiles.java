package org.coppice.io.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.coppice.io.InputException;

/** The one place where input files are decompressed and decoded. */
public final class TextFiles {
  private static final int MAX_BYTES = 1 << 30;

  /** The bytes, the text and what is parsed from it are in memory together. */
  private static final int HEAP_PER_BYTE = 8;

  private static final int SAMPLE_BYTES = 256;

  private TextFiles() {}

  /**
   * Returns a file's text, with every line ended by {@code \n} alone and no byte-order mark. The
   * file may be gzipped, and in UTF-8, UTF-16, UTF-32 or Latin-1.
   *
   * @throws InputException if it cannot be read, is too large or is not text
   */
  public static String read(Path file) {
    return toText(file, readBytes(file));
  }

  /** Returns the text that {@link #read} gives, from the bytes that {@link #readBytes} gave. */
  public static String toText(Path file, byte[] bytes) {
    String text = decode(bytes);
    if (text.indexOf('\r') >= 0) {
      text = text.replace("\r\n", "\n").replace('\r', '\n');
    }
    if (text.indexOf('\0') >= 0) {
      throw new InputException(
          file,
          lineAt(text, text.indexOf('\0')),
          "this is not text: it holds a zero byte (unpack any archive other than gzip first)");
    }
    int start = 0;
    while (text.startsWith("\uFEFF", start)) {
      start++;
    }
    // DOS editors end a file with Ctrl-Z.
    return text.substring(start, text.length() - (text.endsWith("\u001A") ? 1 : 0));
  }

  /**
   * Returns a file's bytes, decompressed if it is gzipped.
   *
   * @throws InputException if it cannot be read or is too large
   */
  public static byte[] readBytes(Path file) {
    return readBytes(
        file, (int) Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / HEAP_PER_BYTE));
  }

  static byte[] readBytes(Path file, int limit) {
    if (Files.isDirectory(file)) {
      throw new InputException(file, "this is a folder, not a file");
    }
    try (InputStream in = open(file)) {
      byte[] bytes = in.readNBytes(limit);
      if (in.read() >= 0) {
        throw tooLarge(file, limit);
      }
      return bytes;
    } catch (EOFException e) {
      throw new InputException(file, "the gzip data is truncated");
    } catch (ZipException e) {
      throw new InputException(file, "the gzip data is damaged: " + e.getMessage());
    } catch (IOException e) {
      throw new InputException(file, FileErrors.describe(e));
    }
  }

  private static InputException tooLarge(Path file, int limit) {
    return new InputException(
        file,
        "the content is larger than "
            + (limit >> 20)
            + (limit < MAX_BYTES
                ? " MiB, an eighth of the Java heap; raise -Xmx (the limit is 1024 MiB at most)"
                : " MiB, the limit; state independent randomness instead of listing scenarios"));
  }

  /** Opens a file's content, whether or not it is gzipped. */
  public static InputStream open(Path file) throws IOException {
    InputStream raw = Files.newInputStream(file);
    try {
      return decompressed(raw);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  private static InputStream decompressed(InputStream raw) throws IOException {
    PushbackInputStream in =
        new PushbackInputStream(raw, 2) {
          // The stream of a pipe fails when asked this, and gzip asks before each further member.
          @Override
          public int available() {
            return 1;
          }
        };
    byte[] magic = in.readNBytes(2);
    in.unread(magic);
    return startsWith(magic, 0x1F, 0x8B) ? new GZIPInputStream(in, 1 << 16) : in;
  }

  private static String decode(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return new String(bytes, Charset.forName("UTF-32"));
    }
    int sample = Math.min(bytes.length, SAMPLE_BYTES) & ~1;
    int[] zeros = new int[2];
    for (int k = 0; k < sample; k++) {
      zeros[k % 2] += bytes[k] == 0 ? 1 : 0;
    }
    // Without a mark, UTF-16 shows in the zero high bytes of its ASCII characters.
    if (startsWith(bytes, 0xFF, 0xFE) || zeros[1] - zeros[0] > sample / 4) {
      return new String(bytes, UTF_16LE);
    }
    if (startsWith(bytes, 0xFE, 0xFF) || zeros[0] - zeros[1] > sample / 4) {
      return new String(bytes, UTF_16BE);
    }
    String text = new String(bytes, UTF_8);
    if (text.indexOf('\uFFFD') < 0 || Utf8.isWellFormed(bytes)) {
      return text;
    }
    int mark = startsWith(bytes, 0xEF, 0xBB, 0xBF) ? 3 : 0;
    return new String(bytes, mark, bytes.length - mark, ISO_8859_1);
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int k = 0; k < prefix.length; k++) {
      if (k >= bytes.length || Byte.toUnsignedInt(bytes[k]) != prefix[k]) {
        return false;
      }
    }
    return true;
  }

  private static int lineAt(String text, int position) {
    return 1 + (int) text.chars().limit(position).filter(c -> c == '\n').count();
  }
}
