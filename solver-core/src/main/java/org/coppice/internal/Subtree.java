package org.coppice.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
          member.children.add(
              new Member(
                  arc.target(),
                  outcome,
                  member,
                  arc.probability() * arc.target().probability(outcome)));
        }
      }
      members.addAll(member.children);
    }
    block = new Block(columns, rows, entries, scaled.template(top.stage()).incoming, new int[0]);
    int[] incoming = new int[block.incoming];
    Arrays.setAll(incoming, k -> ~k);
    for (Member member : members) {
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
