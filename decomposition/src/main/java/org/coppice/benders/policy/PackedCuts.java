package org.coppice.benders.policy;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.jspecify.annotations.Nullable;

/**
 * The cuts of a policy file, in blocks that deflate well. A zero takes one bit. The other reals are
 * split into their bytes, because signs and exponents repeat far more than whole numbers do.
 */
final class PackedCuts {
  /** A block ends with the cut that brings its intercepts and slopes to this many. */
  private static final int BLOCK_REALS = 1 << 16;

  private record Head(int pool, boolean feasibility, int slopes) {}

  private PackedCuts() {}

  /** Writes cuts, and holds no more than one block of them at a time. */
  static void write(DataOutput out, Iterable<CutStore.Entry> cuts) throws IOException {
    Iterator<CutStore.Entry> remaining = cuts.iterator();
    while (remaining.hasNext()) {
      List<CutStore.Entry> block = new ArrayList<>();
      int reals = 0;
      while (reals < BLOCK_REALS && remaining.hasNext()) {
        CutStore.Entry entry = remaining.next();
        block.add(entry);
        reals += 1 + entry.cut().slope().length;
      }
      writeBlock(out, block, reals);
    }
    out.writeInt(0);
  }

  /**
   * Returns cuts that are read as they are asked for. The iterator throws {@link
   * UncheckedIOException}, or {@link IllegalArgumentException} at damage.
   *
   * @param mostSlopes keeps a damaged length from filling the memory
   */
  static Iterator<CutStore.Entry> read(DataInput in, int mostSlopes) {
    return Iterators.concat(
        new AbstractIterator<Iterator<CutStore.Entry>>() {
          @Override
          protected @Nullable Iterator<CutStore.Entry> computeNext() {
            try {
              List<Head> heads = readHeads(in, mostSlopes);
              return heads.isEmpty() ? endOfData() : readBlock(in, heads).iterator();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        });
  }

  private static void writeBlock(DataOutput out, List<CutStore.Entry> block, int count)
      throws IOException {
    out.writeInt(block.size());
    double[] reals = new double[count];
    int next = 0;
    for (CutStore.Entry entry : block) {
      double[] slope = entry.cut().slope();
      out.writeInt(entry.group());
      out.writeBoolean(entry.cut().feasibility());
      out.writeInt(slope.length);
      reals[next++] = entry.cut().intercept();
      System.arraycopy(slope, 0, reals, next, slope.length);
      next += slope.length;
    }
    writeReals(out, reals);
  }

  private static void writeReals(DataOutput out, double[] reals) throws IOException {
    BitSet stored = new BitSet(reals.length);
    long[] words = new long[reals.length];
    int count = 0;
    for (int k = 0; k < reals.length; k++) {
      long bits = Double.doubleToRawLongBits(reals[k]);
      if (bits != 0) {
        stored.set(k);
        words[count++] = bits;
      }
    }
    out.write(Arrays.copyOf(stored.toByteArray(), bytesForBits(reals.length)));
    byte[] plane = new byte[count];
    for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      for (int k = 0; k < count; k++) {
        plane[k] = (byte) (words[k] >>> shift);
      }
      out.write(plane);
    }
  }

  private static List<Head> readHeads(DataInput in, int mostSlopes) throws IOException {
    int count = in.readInt();
    checkArgument(count >= 0);
    List<Head> heads = new ArrayList<>();
    for (int reals = 0; heads.size() < count; ) {
      Head head = new Head(in.readInt(), in.readBoolean(), in.readInt());
      checkArgument(reals < BLOCK_REALS && head.pool >= 0);
      checkArgument(head.slopes >= 0 && head.slopes <= mostSlopes);
      heads.add(head);
      reals += 1 + head.slopes;
    }
    return heads;
  }

  private static List<CutStore.Entry> readBlock(DataInput in, List<Head> heads) throws IOException {
    double[] reals = readReals(in, heads.stream().mapToInt(head -> 1 + head.slopes).sum());
    List<CutStore.Entry> block = new ArrayList<>();
    int next = 0;
    for (Head head : heads) {
      double intercept = reals[next++];
      double[] slope = Arrays.copyOfRange(reals, next, next + head.slopes);
      next += head.slopes;
      block.add(new CutStore.Entry(head.pool, new Cut(intercept, slope, head.feasibility)));
    }
    return block;
  }

  private static double[] readReals(DataInput in, int count) throws IOException {
    byte[] flags = new byte[bytesForBits(count)];
    in.readFully(flags);
    BitSet stored = BitSet.valueOf(flags);
    checkArgument(stored.length() <= count);
    long[] words = new long[stored.cardinality()];
    byte[] plane = new byte[words.length];
    for (int place = 0; place < Long.BYTES; place++) {
      in.readFully(plane);
      for (int k = 0; k < words.length; k++) {
        words[k] = (words[k] << Byte.SIZE) | Byte.toUnsignedLong(plane[k]);
      }
    }
    double[] reals = new double[count];
    int position = -1;
    for (long bits : words) {
      position = stored.nextSetBit(position + 1);
      reals[position] = Double.longBitsToDouble(bits);
      checkArgument(Double.isFinite(reals[position]));
    }
    return reals;
  }

  private static int bytesForBits(int bits) {
    return (bits + Byte.SIZE - 1) / Byte.SIZE;
  }
}
