package org.coppice.benders.policy;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import com.google.common.hash.HashingInputStream;
import com.google.common.hash.HashingOutputStream;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Ints;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UTFDataFormatException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.internal.Scaling;
import org.coppice.io.InputException;
import org.coppice.io.files.AtomicFile;
import org.coppice.io.files.FileErrors;
import org.coppice.io.files.TextFiles;
import org.coppice.lp.LpBackend;
import org.coppice.model.StochasticProgram;

/**
 * The policy and checkpoint format, which {@code docs/policy-format.md} describes. Cuts are stored
 * in the program's own units and by node, so a file does not depend on how a release scales or
 * shares.
 */
public final class PolicyFile {
  private static final byte[] MAGIC = "COPPICE POLICY\n".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 4;
  private static final int HASH_BYTES = 32;
  private static final int BUFFER_BYTES = 1 << 16;

  private PolicyFile() {}

  public static void write(Path file, TrainedCuts cuts) throws IOException {
    AtomicFile.write(
        file,
        raw -> {
          HashingOutputStream hashing = new HashingOutputStream(Hashing.sha256(), raw);
          hashing.write(MAGIC);
          hashing.write(Ints.toByteArray(VERSION));
          writeDeflated(hashing, cuts);
          raw.write(hashing.hash().asBytes());
        });
  }

  private static void writeDeflated(OutputStream file, TrainedCuts cuts) throws IOException {
    // Higher levels take longer, and save about 1%.
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      DeflaterOutputStream deflating = new DeflaterOutputStream(file, deflater, BUFFER_BYTES);
      DataOutputStream out = new DataOutputStream(new BufferedOutputStream(deflating));
      writeBody(out, cuts);
      out.flush();
      deflating.finish();
    } finally {
      deflater.end();
    }
  }

  private static void writeBody(DataOutputStream out, TrainedCuts cuts) throws IOException {
    List<HashCode> fingerprints = Provenance.of(cuts.program).fingerprints();
    out.writeInt(fingerprints.size());
    for (HashCode fingerprint : fingerprints) {
      out.write(fingerprint.asBytes());
    }
    PortableCuts portable = PortableCuts.of(cuts);
    GroupTable.write(out, portable);
    out.writeInt(cuts.sections.size());
    for (Map.Entry<String, byte[]> section : cuts.sections.entrySet()) {
      out.writeUTF(section.getKey());
      out.writeInt(section.getValue().length);
      out.write(section.getValue());
    }
    PackedCuts.write(out, portable.cuts());
  }

  /**
   * Reads a policy for the program that it was trained on, or for one with another first stage.
   *
   * @throws InputException if it is damaged or another program's
   */
  public static TrainedCuts read(Path file, StochasticProgram program) {
    try {
      verify(file);
      try (InputStream in = TextFiles.open(file)) {
        in.skipNBytes(MAGIC.length);
        int version = new DataInputStream(in).readInt();
        try (InputStream body = version < 3 ? in : new InflaterInputStream(in)) {
          return readBody(
              file, new DataInputStream(new BufferedInputStream(body)), version, program);
        } catch (UncheckedIOException e) {
          throw requireNonNull(e.getCause());
        }
      }
    } catch (EOFException
        | ZipException
        | UTFDataFormatException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw new InputException(file, "the policy is damaged: it does not fit its model");
    } catch (IOException e) {
      throw new InputException(file, FileErrors.describe(e));
    }
  }

  private static TrainedCuts readBody(
      Path file, DataInputStream in, int version, StochasticProgram program) throws IOException {
    Provenance.Change change = readProvenance(in, version).changeTo(program);
    if (change == Provenance.Change.LATER) {
      throw new InputException(file, mismatch(version));
    }
    GroupTable groups = GroupTable.read(in, version, program.nodes().size());
    int variables = program.stages().stream().mapToInt(stage -> stage.variables().size()).sum();
    // Packed cuts follow the sections, so that each can be scaled and let go as it is read.
    Iterable<CutStore.Entry> entries =
        version < 3 ? readPlainCuts(in, version, groups) : () -> PackedCuts.read(in, variables);
    TrainedCuts cuts =
        TrainedCuts.restore(
            new PortableCuts(groups.shape(), groups.pools(), entries),
            version == 1 ? Map.of() : readSections(in),
            change,
            program,
            Scaling.of(program),
            LpBackend.highs());
    checkArgument(in.readNBytes(HASH_BYTES + 1).length == (version < 3 ? HASH_BYTES : 0));
    return cuts;
  }

  private static String mismatch(int version) {
    return "this policy was trained on another model, or with another sense, risk measure,"
        + " horizon, sample or sampling seed"
        + (version == 1
            ? ". To change only the first stage, resume this file of format version 1 on its own"
                + " model and save it again"
            : ". Only the initial state and the first stage's numbers may differ");
  }

  private static void verify(Path file) throws IOException {
    try (InputStream in = TextFiles.open(file)) {
      HashingInputStream hashing = new HashingInputStream(Hashing.sha256(), in);
      ByteBuffer head = ByteBuffer.wrap(hashing.readNBytes(MAGIC.length + Integer.BYTES));
      if (head.remaining() < MAGIC.length + Integer.BYTES
          || !head.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
        throw new InputException(file, "this is not a Coppice policy");
      }
      if (head.getInt(MAGIC.length) < 1 || head.getInt(MAGIC.length) > VERSION) {
        throw new InputException(
            file,
            "the policy has format version "
                + head.getInt(MAGIC.length)
                + ", and this release reads versions 1 to "
                + VERSION);
      }
      ByteStreams.exhaust(
          ByteStreams.limit(
              hashing, Math.max(0, contentLength(file) - head.remaining() - HASH_BYTES)));
      if (!Arrays.equals(hashing.hash().asBytes(), in.readNBytes(HASH_BYTES))) {
        throw new InputException(file, "the policy is damaged: its checksum is wrong");
      }
    } catch (EOFException | ZipException e) {
      throw new InputException(file, "the policy is damaged: its gzip data cannot be unpacked");
    }
  }

  private static long contentLength(Path file) throws IOException {
    try (InputStream in = TextFiles.open(file)) {
      return ByteStreams.exhaust(in);
    }
  }

  private static Provenance readProvenance(DataInputStream in, int version) throws IOException {
    int count = version == 1 ? 1 : in.readInt();
    checkArgument(count >= 1 && count < Provenance.Change.values().length);
    List<HashCode> fingerprints = new ArrayList<>();
    while (fingerprints.size() < count) {
      fingerprints.add(HashCode.fromBytes(readBytes(in, HASH_BYTES)));
    }
    return new Provenance(fingerprints);
  }

  /** Reads the cuts of version 2, or of version 1, which name a node and a group's position. */
  private static List<CutStore.Entry> readPlainCuts(
      DataInputStream in, int version, GroupTable groups) throws IOException {
    List<CutStore.Entry> cuts = new ArrayList<>();
    for (int remaining = readCount(in); remaining > 0; remaining--) {
      int pool = version == 1 ? groups.pools()[in.readInt()][in.readInt()] : readCount(in);
      boolean feasibility = in.readBoolean();
      double intercept = readFinite(in);
      DoubleArrayList slope = new DoubleArrayList();
      for (int length = readCount(in); length > 0; length--) {
        slope.add(readFinite(in));
      }
      cuts.add(new CutStore.Entry(pool, new Cut(intercept, slope.toDoubleArray(), feasibility)));
    }
    return cuts;
  }

  private static Map<String, byte[]> readSections(DataInputStream in) throws IOException {
    Map<String, byte[]> sections = new HashMap<>();
    for (int remaining = readCount(in); remaining > 0; remaining--) {
      checkArgument(sections.put(in.readUTF(), readBytes(in, readCount(in))) == null);
    }
    return sections;
  }

  private static byte[] readBytes(DataInputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    checkArgument(bytes.length == length);
    return bytes;
  }

  static int readCount(DataInputStream in) throws IOException {
    int count = in.readInt();
    checkArgument(count >= 0);
    return count;
  }

  private static double readFinite(DataInputStream in) throws IOException {
    double value = in.readDouble();
    checkArgument(Double.isFinite(value));
    return value;
  }
}
