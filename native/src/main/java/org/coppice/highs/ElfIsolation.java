package org.coppice.highs;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Rewrites the dynamic section of our copy of HiGHS, so that Linux keeps it apart from any other.
 *
 * <ul>
 *   <li>It loses its name, {@code libhighs.so.1}. Otherwise a library that asks for that name
 *       later, as OR-Tools does, is given ours whatever version it was built for.
 *   <li>It looks for symbols in itself first. Otherwise a HiGHS that the host has loaded globally
 *       takes over the calls between our copy's own functions.
 *   <li>It loses its search path, which has empty entries and so means the working directory.
 * </ul>
 */
final class ElfIsolation {
  private static final int MAGIC = 0x464c457f;
  private static final int HEADER_SIZE = 64;
  private static final int E_PHOFF = 32;
  private static final int E_PHENTSIZE = 54;
  private static final int E_PHNUM = 56;
  private static final int P_OFFSET = 8;
  private static final int P_FILESZ = 32;
  private static final int PT_DYNAMIC = 2;
  private static final int ENTRY_SIZE = 16;
  private static final long DT_SONAME = 14;
  private static final long DT_RPATH = 15;
  private static final long DT_SYMBOLIC = 16;
  private static final long DT_RUNPATH = 29;

  private ElfIsolation() {}

  /** Changes a 64-bit ELF library in place, and leaves any other kind as it is. */
  static void apply(File library) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(library, "rw")) {
      ByteBuffer header = read(file, 0, HEADER_SIZE);
      if (header.getInt(0) != MAGIC) {
        return;
      }
      int size = header.getShort(E_PHENTSIZE);
      for (int k = 0; k < header.getShort(E_PHNUM); k++) {
        ByteBuffer segment = read(file, header.getLong(E_PHOFF) + (long) k * size, size);
        if (segment.getInt(0) == PT_DYNAMIC) {
          retag(file, segment.getLong(P_OFFSET), (int) segment.getLong(P_FILESZ));
        }
      }
    }
  }

  private static void retag(RandomAccessFile file, long offset, int size) throws IOException {
    ByteBuffer entries = read(file, offset, size);
    for (int at = 0; at < size; at += ENTRY_SIZE) {
      long tag = entries.getLong(at);
      if (tag == DT_SONAME || tag == DT_RPATH || tag == DT_RUNPATH) {
        file.seek(offset + at);
        file.writeLong(Long.reverseBytes(DT_SYMBOLIC));
      }
    }
  }

  private static ByteBuffer read(RandomAccessFile file, long offset, int size) throws IOException {
    byte[] bytes = new byte[size];
    file.seek(offset);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
