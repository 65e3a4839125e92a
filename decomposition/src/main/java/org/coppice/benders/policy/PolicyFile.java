package org.coppice.benders.policy;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.hash.Hashing;
import com.google.common.hash.HashingInputStream;
import com.google.common.hash.HashingOutputStream;
import com.google.common.io.ByteStreams;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipException;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Shape;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.io.InputException;
import org.coppice.io.files.AtomicFile;
import org.coppice.io.files.FileErrors;
import org.coppice.io.files.TextFiles;
import org.coppice.lp.LpBackend;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * The policy and checkpoint format, which {@code docs/policies.md} describes. Cuts are stored in
 * the program's own units and by node, so a file does not depend on how a release scales or shares.
 */
public final class PolicyFile {
  private static final byte[] MAGIC = "COPPICE POLICY\n".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 1;
  private static final int HASH_BYTES = 32;

  private PolicyFile() {}

  public static void write(Path file, TrainedCuts cuts) throws IOException {
    AtomicFile.write(
        file,
        raw -> {
          HashingOutputStream hashing = new HashingOutputStream(Hashing.sha256(), raw);
          DataOutputStream out = new DataOutputStream(new BufferedOutputStream(hashing));
          writeBody(out, cuts);
          out.flush();
          raw.write(hashing.hash().asBytes());
        });
  }

  private static void writeBody(DataOutputStream out, TrainedCuts cuts) throws IOException {
    out.write(MAGIC);
    out.writeInt(VERSION);
    out.write(Fingerprint.of(cuts.program).asBytes());
    int[][] owners = new int[cuts.job().layout().groups().size()][];
    for (Node node : cuts.program.nodes()) {
      int[] ends = cuts.shape.groupEnds()[node.index()];
      out.writeInt(ends.length);
      for (int g = 0; g < ends.length; g++) {
        out.writeInt(ends[g]);
        owners[cuts.job().layout().futureOf(node).groups()[g].id()] = new int[] {node.index(), g};
      }
    }
    out.writeInt(cuts.entries.size());
    for (CutStore.Entry entry : cuts.entries) {
      int[] owner = owners[entry.group()];
      Cut cut = convert(entry.cut(), cuts.job().scaled(), cuts.program.nodes().get(owner[0]), -1);
      out.writeInt(owner[0]);
      out.writeInt(owner[1]);
      out.writeBoolean(cut.feasibility());
      out.writeDouble(cut.intercept());
      out.writeInt(cut.slope().length);
      for (double slope : cut.slope()) {
        out.writeDouble(slope);
      }
    }
  }

  /** Reads a policy, or throws {@link InputException} if it is damaged or another program's. */
  public static TrainedCuts read(Path file, StochasticProgram program) {
    try {
      verify(file);
      try (DataInputStream in =
          new DataInputStream(new BufferedInputStream(TextFiles.open(file)))) {
        in.skipNBytes(MAGIC.length + Integer.BYTES);
        if (!Arrays.equals(in.readNBytes(HASH_BYTES), Fingerprint.of(program).asBytes())) {
          throw new InputException(
              file,
              "this policy was trained on another model, or with another sense, risk measure,"
                  + " horizon, sample or sampling seed");
        }
        return readBody(in, program);
      }
    } catch (EOFException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new InputException(file, "the policy is damaged: it does not fit its model");
    } catch (IOException e) {
      throw new InputException(file, FileErrors.describe(e));
    }
  }

  private static void verify(Path file) throws IOException {
    try (InputStream in = TextFiles.open(file)) {
      HashingInputStream hashing = new HashingInputStream(Hashing.sha256(), in);
      ByteBuffer head = ByteBuffer.wrap(hashing.readNBytes(MAGIC.length + Integer.BYTES));
      if (head.remaining() < MAGIC.length + Integer.BYTES
          || !head.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
        throw new InputException(file, "this is not a Coppice policy");
      }
      if (head.getInt(MAGIC.length) != VERSION) {
        throw new InputException(
            file,
            "the policy has format version "
                + head.getInt(MAGIC.length)
                + ", and this release reads version "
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

  private static TrainedCuts readBody(DataInputStream in, StochasticProgram program)
      throws IOException {
    int[][] ends = new int[program.nodes().size()][];
    for (Node node : program.nodes()) {
      double outcomes = Shape.outcomesAfter(node);
      int count = in.readInt();
      checkArgument(count >= 0 && count <= outcomes);
      int[] own = new int[count];
      for (int g = 0; g < count; g++) {
        own[g] = in.readInt();
        checkArgument(own[g] > (g == 0 ? 0 : own[g - 1]) && (g < count - 1 || own[g] == outcomes));
      }
      ends[node.index()] = own;
    }
    List<CutStore.Entry> entries = new ArrayList<>();
    TrainedCuts cuts =
        new TrainedCuts(program, Scaling.of(program), new Shape(ends), entries, LpBackend.highs());
    for (int remaining = in.readInt(); remaining > 0; remaining--) {
      Node node = program.nodes().get(in.readInt());
      Group group = cuts.job().layout().futureOf(node).groups()[in.readInt()];
      boolean feasibility = in.readBoolean();
      double intercept = in.readDouble();
      double[] slope = new double[cuts.job().scaled().incomingState(group.stage()).size()];
      checkArgument(in.readInt() == slope.length && Double.isFinite(intercept));
      for (int k = 0; k < slope.length; k++) {
        slope[k] = in.readDouble();
        checkArgument(Double.isFinite(slope[k]));
      }
      entries.add(
          new CutStore.Entry(
              group.id(),
              convert(new Cut(intercept, slope, feasibility), cuts.job().scaled(), node, 1)));
    }
    return cuts;
  }

  /** Scales a cut on a node's future (power 1), or unscales it (power -1). Both are exact. */
  private static Cut convert(Cut cut, ScaledProgram scaled, Node node, int power) {
    List<Variable> state = scaled.incomingState(node.stage() + 1);
    double factor = cut.feasibility() ? 1 : Math.pow(Math.abs(scaled.scaling().cost()), power);
    double[] slope = new double[state.size()];
    Arrays.setAll(
        slope,
        k -> cut.slope()[k] * factor * Math.pow(scaled.scaling().column(state.get(k)), power));
    return new Cut(cut.intercept() * factor, slope, cut.feasibility());
  }
}
