package org.coppice.extensive;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Subtree;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.Stage;

/**
 * The risk-neutral deterministic equivalent: costs weighted by probabilities.
 *
 * <p>LP tolerances are absolute, so a cost times a small probability is lost unless it is scaled
 * up. No one factor suits probabilities that are many orders apart. So after a solve the likely
 * nodes are fixed, and the rare ones below them are solved again on their own scale.
 */
final class ExpectationLp extends TreeLp {
  /** The ratio of probabilities that one solve resolves. */
  private static final double SPAN = 1e-7;

  /** The weight that the rarest node of a solve is brought up to. */
  private static final double LEAST_WEIGHT = 1e-2;

  ExpectationLp(ScaledProgram scaled) {
    super(scaled, true);
  }

  @Override
  LpStatus solve(LpSolver lp, Supplier<LpStatus> run) {
    Block block = tree.block();
    List<Subtree.Member> open = tree.members();
    double factor = factorFor(open);
    lp.load(block.toLinearProgram(new double[0], factor).build());
    LpStatus status = run.get();
    double slack = status == LpStatus.OPTIMAL ? (lp.objective() - lp.bound()) / factor : 0;
    bound =
        status == LpStatus.STOPPED && !block.integers.isEmpty()
            ? lp.bound() / factor + block.constant
            : bound;
    while (status == LpStatus.OPTIMAL) {
      read(lp, open, factor);
      double resolved = SPAN * likeliest(open);
      List<Subtree.Member> rare =
          open.stream()
              .filter(member -> member.probability < resolved && member.probability > 0)
              .toList();
      if (rare.isEmpty()) {
        bound = objective() - slack;
        break;
      }
      open = rare;
      factor = factorFor(open);
      lp.load(restrictedTo(open, factor));
      status = run.get();
      status = status == LpStatus.INFEASIBLE ? LpStatus.FAILED : status;
    }
    return status;
  }

  @Override
  double objective() {
    return tree.block().costOf(primal);
  }

  private static double likeliest(List<Subtree.Member> members) {
    return members.stream().mapToDouble(member -> member.probability).max().orElseThrow();
  }

  private static double factorFor(List<Subtree.Member> members) {
    double likeliest = likeliest(members);
    double rarest = members.stream().mapToDouble(member -> member.probability).min().orElseThrow();
    double factor = Math.max(1 / likeliest, LEAST_WEIGHT / Math.max(rarest, SPAN * likeliest));
    return Math.scalb(1.0, Math.getExponent(factor));
  }

  private void read(LpSolver lp, List<Subtree.Member> members, double factor) {
    for (Subtree.Member member : members) {
      Stage stage = tree.stageOf(member);
      System.arraycopy(
          lp.primal(), member.firstColumn, primal, member.firstColumn, stage.variables().size());
      for (int row = member.firstRow; row < member.firstRow + stage.constraints().size(); row++) {
        duals[row] = lp.duals()[row] / (factor * member.probability);
      }
    }
  }

  /** Returns the LP in which every node but the given ones keeps its decisions. */
  private LinearProgram restrictedTo(List<Subtree.Member> members, double factor) {
    Block block = new Block(tree.block());
    BitSet open = new BitSet();
    members.forEach(member -> open.set(member.index));
    BitSet freed = new BitSet();
    for (Subtree.Member member : tree.members()) {
      Stage stage = tree.stageOf(member);
      if (!open.get(member.index)) {
        freed.set(member.firstRow, member.firstRow + stage.constraints().size());
        for (int j = member.firstColumn; j < member.firstColumn + stage.variables().size(); j++) {
          block.cost[j] = 0;
          block.lower[j] = primal[j];
          block.upper[j] = primal[j];
        }
      }
    }
    freed.stream()
        .forEach(
            row -> {
              Arrays.fill(block.value, block.rowStart[row], block.rowStart[row + 1], 0);
              block.rhs[row] = 0;
            });
    return block.toLinearProgram(new double[0], factor).build();
  }
}
