package org.coppice.benders.integer;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.NodeJob;
import org.coppice.model.Node;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * What the policy of an integer program has beyond ordinary cuts, scaled, and its form as a section
 * of the policy file, which {@code docs/policy-format.md} describes.
 *
 * @param firstStage the best first-stage decisions, if they were priced exactly. The cuts alone may
 *     tie them with decisions that were never examined.
 */
public record IntegerPolicy(List<Finding> findings, double @Nullable [] firstStage) {
  /** The tag of the section. */
  public static final String SECTION = "integer";

  private static final int OPTIMALITY_CUT = 0;
  private static final int FEASIBILITY_CUT = 1;
  private static final int POINT_CUT = 2;
  private static final int SPLIT = 3;

  byte[] encode(NodeJob job) {
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    out.writeBoolean(firstStage != null);
    if (firstStage != null) {
      write(out, firstStage, units(job, job.scaled().program().stage(0).variables(), 1, 1));
    }
    long[] owners = new long[job.layout().groups().size()];
    for (Node node : job.scaled().program().nodes()) {
      Group[] groups = job.layout().futureOf(node).groups();
      for (int g = 0; g < groups.length; g++) {
        owners[groups[g].id()] = (long) node.index() << Integer.SIZE | g;
      }
    }
    double cost = Math.abs(job.scaled().scaling().cost());
    out.writeInt(findings.size());
    for (Finding finding : findings) {
      if (finding instanceof Finding.CellCut cut) {
        double unit = cut.cut().feasibility() ? 1 : cost;
        out.writeByte(cut.cut().feasibility() ? FEASIBILITY_CUT : OPTIMALITY_CUT);
        out.writeLong(owners[cut.group()]);
        out.writeInt(cut.cell());
        out.writeDouble(cut.cut().intercept() / unit);
        write(out, cut.cut().slope(), units(job, stateOf(job, cut.group()), -1, 1 / unit));
      } else if (finding instanceof Finding.PointCut point) {
        out.writeByte(POINT_CUT);
        out.writeLong(owners[point.group()]);
        out.writeDouble(point.value() / cost);
        write(out, point.state(), units(job, stateOf(job, point.group()), 1, 1));
      } else if (finding instanceof Finding.Split split) {
        double unit = unit(job, split.stage(), split.component());
        out.writeByte(SPLIT);
        out.writeInt(split.stage());
        out.writeInt(split.cell());
        out.writeInt(split.component());
        out.writeDouble(split.below() * unit);
        out.writeDouble(split.above() * unit);
      }
    }
    return out.toByteArray();
  }

  /** Reads a section, or throws {@link IllegalArgumentException} if it does not fit the job. */
  public static IntegerPolicy decode(ByteBuffer in, NodeJob job) {
    try {
      List<Variable> first = job.scaled().program().stage(0).variables();
      double[] firstStage = in.get() != 0 ? read(in, units(job, first, 1, 1)) : null;
      List<Finding> findings = new ArrayList<>();
      for (int remaining = in.getInt(); remaining > 0; remaining--) {
        findings.add(readFinding(in, job));
      }
      return new IntegerPolicy(findings, firstStage);
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new IllegalArgumentException("the policy's integer cuts do not fit its model", e);
    }
  }

  private static Finding readFinding(ByteBuffer in, NodeJob job) {
    int kind = in.get();
    checkArgument(kind >= OPTIMALITY_CUT && kind <= SPLIT, "unknown kind of cut %s", kind);
    if (kind == SPLIT) {
      int stage = in.getInt();
      int cell = in.getInt();
      int component = in.getInt();
      double unit = unit(job, stage, component);
      return new Finding.Split(
          stage, cell, component, in.getDouble() / unit, in.getDouble() / unit);
    }
    Node node = job.scaled().program().nodes().get(in.getInt());
    int group = job.layout().futureOf(node).groups()[in.getInt()].id();
    double unit = kind == FEASIBILITY_CUT ? 1 : Math.abs(job.scaled().scaling().cost());
    if (kind == POINT_CUT) {
      double value = in.getDouble() * unit;
      return new Finding.PointCut(group, read(in, units(job, stateOf(job, group), 1, 1)), value);
    }
    int cell = in.getInt();
    double intercept = in.getDouble() * unit;
    double[] slope = read(in, units(job, stateOf(job, group), -1, 1 / unit));
    return new Finding.CellCut(group, cell, new Cut(intercept, slope, kind == FEASIBILITY_CUT));
  }

  private static List<Variable> stateOf(NodeJob job, int group) {
    return job.scaled().incomingState(job.layout().groups().get(group).stage());
  }

  private static double unit(NodeJob job, int stage, int component) {
    return job.scaled().scaling().column(job.scaled().incomingState(stage).get(component));
  }

  /** Returns the factors that unscale values (power 1) or slopes (power -1). They are exact. */
  private static double[] units(NodeJob job, List<Variable> variables, int power, double factor) {
    return variables.stream()
        .mapToDouble(variable -> factor * Math.pow(job.scaled().scaling().column(variable), power))
        .toArray();
  }

  private static void write(ByteArrayDataOutput out, double[] values, double[] units) {
    for (int k = 0; k < units.length; k++) {
      out.writeDouble(values[k] * units[k]);
    }
  }

  private static double[] read(ByteBuffer in, double[] units) {
    double[] values = new double[units.length];
    for (int k = 0; k < units.length; k++) {
      values[k] = in.getDouble() / units[k];
      checkArgument(Double.isFinite(values[k]), "a stored number is not finite");
    }
    return values;
  }
}
