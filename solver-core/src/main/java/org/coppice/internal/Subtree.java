package org.coppice.internal;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.Transition;
import org.jspecify.annotations.Nullable;

/** The scenario tree below one outcome of a node, written out as a single {@link Block}. */
public final class Subtree {
  /** A node of the tree, and where its variables and constraints lie in the block. */
  public static final class Member {
    public final Node node;
    public final int outcome;
    public final @Nullable Member parent;

    /** Conditional on the parent. */
    public final double conditional;

    /** Conditional on the top of the subtree. */
    public final double probability;

    public final List<Member> children = new ArrayList<>(0);
    public int index;
    public int firstColumn;
    public int firstRow;
    public double constant;

    /** The block's column for each component of the outgoing state. */
    private int[] state = {};

    private Member(Node node, int outcome, @Nullable Member parent, double conditional) {
      this.node = node;
      this.outcome = outcome;
      this.parent = parent;
      this.conditional = conditional;
      probability = parent == null ? 1 : parent.probability * conditional;
    }
  }

  /** The ratio of probabilities that one solve resolves. */
  private static final double SPAN = 1e-7;

  /** The weight that the rarest node of a solve is brought up to. */
  private static final double LEAST_WEIGHT = 1e-2;

  private final ScaledProgram scaled;
  private final List<Member> members = new ArrayList<>();
  private final Block block;
  private int columns;
  private int rows;

  /**
   * Writes out a subtree.
   *
   * @param data the data of the top node, in place of one of its own outcomes
   * @param weighted whether costs are multiplied by probabilities
   */
  public Subtree(ScaledProgram scaled, Node top, Outcome data, boolean weighted) {
    this(scaled, top, data, weighted, () -> false);
  }

  /** Does the same, but throws a {@link CancellationException} if asked to stop. */
  public Subtree(
      ScaledProgram scaled, Node top, Outcome data, boolean weighted, BooleanSupplier stop) {
    this(scaled, top, data, weighted, stop, member -> true);
  }

  /** Writes out only the members that pass a test, which none below one that fails is put to. */
  public Subtree(
      ScaledProgram scaled,
      Node top,
      Outcome data,
      boolean weighted,
      BooleanSupplier stop,
      Predicate<Member> wanted) {
    this.scaled = scaled;
    members.add(new Member(top, 0, null, 1));
    int entries = 0;
    for (int next = 0; next < members.size(); next++) {
      Member member = members.get(next);
      Stage stage = stageOf(member);
      member.index = next;
      member.firstColumn = columns;
      member.firstRow = rows;
      columns += stage.variables().size();
      rows += stage.constraints().size();
      entries += scaled.template(stage.index()).rowStart[stage.constraints().size()];
      for (Transition arc : member.node.transitions()) {
        for (int outcome = 0; outcome < arc.target().outcomeCount(); outcome++) {
          Member child =
              new Member(
                  arc.target(),
                  outcome,
                  member,
                  arc.probability() * arc.target().probability(outcome));
          if (wanted.test(child)) {
            member.children.add(child);
          }
        }
      }
      members.addAll(member.children);
    }
    block = new Block(columns, rows, entries, scaled.template(top.stage()).incoming, new int[0]);
    block.curves = new ArrayList<>();
    int[] incoming = new int[block.incoming];
    Arrays.setAll(incoming, k -> ~k);
    for (Member member : members) {
      if (stop.getAsBoolean()) {
        throw new CancellationException();
      }
      Block part =
          scaled.block(
              member.node.stage(),
              member.parent == null ? data : member.node.outcome(member.outcome));
      append(
          member,
          part,
          member.parent == null ? incoming : member.parent.state,
          weighted ? member.probability : 1);
    }
  }

  /** Returns the least probability whose costs survive in one LP with these members. */
  public static double leastResolved(List<Member> members) {
    return SPAN * members.stream().mapToDouble(member -> member.probability).max().orElseThrow();
  }

  /** Returns the power of two that lifts these members' weighted costs above LP tolerances. */
  public static double costFactor(List<Member> members) {
    double resolved = leastResolved(members);
    double rarest = members.stream().mapToDouble(member -> member.probability).min().orElseThrow();
    double factor = Math.max(SPAN / resolved, LEAST_WEIGHT / Math.max(rarest, resolved));
    return Math.scalb(1.0, Math.getExponent(factor));
  }

  public Block block() {
    return block;
  }

  /** Returns the tree's nodes stage by stage, so every parent comes before its children. */
  public List<Member> members() {
    return members;
  }

  public Stage stageOf(Member member) {
    return scaled.program().stage(member.node.stage());
  }

  /** Returns the name of a member's variable or constraint, unique in the tree. */
  public static String label(Member member, String name) {
    return name + "@" + member.index;
  }

  /** Returns the names of the block's columns. */
  public List<String> columnNames() {
    return members.stream()
        .flatMap(m -> stageOf(m).variables().stream().map(v -> label(m, v.name())))
        .toList();
  }

  /** Returns the names of the block's rows. */
  public List<String> rowNames() {
    return members.stream()
        .flatMap(m -> stageOf(m).constraints().stream().map(c -> label(m, c.name())))
        .toList();
  }

  /**
   * Names the constraints of some rows in conflict. The equations that only copy a value are left
   * out, unless the conflict has no others.
   *
   * @param names receives the names
   * @return the way from the top to the deepest member involved
   */
  public List<Member> blame(BitSet involved, Set<String> names) {
    Member deepest = members.get(0);
    List<Constraint> found = new ArrayList<>();
    for (Member member : members) {
      for (Constraint constraint : stageOf(member).constraints()) {
        if (involved.get(member.firstRow + constraint.index())) {
          found.add(constraint);
          deepest = member;
        }
      }
    }
    List<Constraint> own = found.stream().filter(row -> !isCopying(row)).toList();
    (own.isEmpty() ? found : own).forEach(row -> names.add(row.name()));
    return pathTo(deepest);
  }

  /** Names the variable of a column whose bounds cross, and returns the way to its member. */
  public List<Member> blame(int column, Set<String> names) {
    Member owner =
        Lists.reverse(members).stream()
            .filter(member -> member.firstColumn <= column)
            .findFirst()
            .orElseThrow();
    names.add("the bounds of " + stageOf(owner).variables().get(column - owner.firstColumn));
    return pathTo(owner);
  }

  /** Such an equation is named after its variable, or after the state that it hands over. */
  private boolean isCopying(Constraint row) {
    Stage stage = scaled.program().stage(row.stage());
    return row.terms().keySet().stream()
        .anyMatch(
            variable ->
                stage.isAuxiliary(variable)
                    && (row.name().equals(variable.name()) || row.name().endsWith(".in")));
  }

  private static List<Member> pathTo(Member member) {
    List<Member> path = new ArrayList<>();
    for (Member step = member; step != null; step = step.parent) {
      path.add(step);
    }
    return Lists.reverse(path);
  }

  private void append(Member member, Block part, int[] incoming, double weight) {
    int variables = stageOf(member).variables().size();
    int constraints = stageOf(member).constraints().size();
    for (int j = 0; j < variables; j++) {
      block.cost[member.firstColumn + j] = weight * part.cost[j];
      block.lower[member.firstColumn + j] = part.lower[j];
      block.upper[member.firstColumn + j] = part.upper[j];
      if (part.integers.get(j)) {
        block.integers.set(member.firstColumn + j);
      }
    }
    checkArgument(part.prices == null, "prices must be listed before a tree is written out");
    part.curves.forEach(curve -> block.curves.add(curve.shifted(member.firstColumn)));
    member.constant = weight * part.constant;
    block.constant += member.constant;
    for (int i = 0; i < constraints; i++) {
      int row = member.firstRow + i;
      block.relation[row] = part.relation[i];
      block.rhs[row] = part.rhs[i];
      block.range[row] = part.range[i];
      block.rowStart[row + 1] = block.rowStart[row];
      for (int entry = part.rowStart[i]; entry < part.rowStart[i + 1]; entry++) {
        int column = part.column[entry];
        insert(
            row, column >= 0 ? member.firstColumn + column : incoming[~column], part.value[entry]);
      }
    }
    if (!member.children.isEmpty()) {
      member.state = new int[part.outgoing.length];
      for (int k = 0; k < part.outgoing.length; k++) {
        int column = part.outgoing[k];
        // Within one LP a copied variable is simply its original.
        member.state[k] =
            column < variables
                ? member.firstColumn + column
                : incoming[~part.column[part.rowStart[constraints + column - variables]]];
      }
    }
  }

  /** Appends an entry to the last row, keeping the incoming state's entries in front. */
  private void insert(int row, int column, double value) {
    int position = block.rowStart[row + 1]++;
    while (column < 0 && position > block.rowStart[row] && block.column[position - 1] >= 0) {
      block.column[position] = block.column[position - 1];
      block.value[position] = block.value[position - 1];
      position--;
    }
    block.column[position] = column;
    block.value[position] = value;
  }
}
