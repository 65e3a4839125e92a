package org.coppice.benders.policy;

import static org.coppice.benders.policy.PolicyFile.readCount;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.presolve.Subblock;

/**
 * The part of a policy file that gives its shape.
 *
 * @param pools for each group of each node, the number of its pool
 */
record GroupTable(Shape shape, int[][] pools) {

  static void write(DataOutputStream out, PortableCuts cuts) throws IOException {
    Shape shape = cuts.shape();
    out.writeInt(shape.blocks().size());
    for (Subblock block : shape.blocks()) {
      writeList(out, block.columns());
      writeList(out, block.rows());
    }
    for (int node = 0; node < cuts.pools().length; node++) {
      int[] ends = shape.groupEnds()[node];
      out.writeInt(ends.length);
      for (int g = 0; g < ends.length; g++) {
        out.writeInt(ends[g]);
        for (int copy = 0; copy < shape.copies(node); copy++) {
          out.writeInt(cuts.pools()[node][copy * ends.length + g]);
        }
      }
    }
  }

  /** Blocks came with version 4. In version 1 every group has a pool of its own. */
  static GroupTable read(DataInputStream in, int version, int nodes) throws IOException {
    List<Subblock> blocks = new ArrayList<>();
    for (int remaining = version < 4 ? 0 : readCount(in); remaining > 0; remaining--) {
      blocks.add(new Subblock(readList(in), readList(in)));
    }
    Shape shape = new Shape(new int[nodes][], List.copyOf(blocks));
    int[][] pools = new int[nodes][];
    int groups = 0;
    for (int node = 0; node < nodes; node++) {
      int copies = shape.copies(node);
      IntArrayList ends = new IntArrayList();
      IntArrayList byEnd = new IntArrayList();
      for (int remaining = readCount(in); remaining > 0; remaining--) {
        ends.add(in.readInt());
        for (int copy = 0; copy < copies; copy++) {
          byEnd.add(version == 1 ? groups++ : readCount(in));
        }
      }
      shape.groupEnds()[node] = ends.toIntArray();
      pools[node] = new int[byEnd.size()];
      Arrays.setAll(pools[node], g -> byEnd.getInt(g % ends.size() * copies + g / ends.size()));
    }
    return new GroupTable(shape, pools);
  }

  private static void writeList(DataOutputStream out, int[] values) throws IOException {
    out.writeInt(values.length);
    for (int value : values) {
      out.writeInt(value);
    }
  }

  private static int[] readList(DataInputStream in) throws IOException {
    IntArrayList values = new IntArrayList();
    for (int remaining = readCount(in); remaining > 0; remaining--) {
      values.add(in.readInt());
    }
    return values.toIntArray();
  }
}
