package org.coppice.benders.presolve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.coppice.internal.Block;
import org.coppice.internal.Restriction;
import org.coppice.internal.ScaledProgram;

/** Reduces each stage of a program once, when it is first asked for. Threads may share it. */
public final class Presolve {
  private final ScaledProgram scaled;
  private final boolean enabled;
  private final List<Subblock> blocks;
  private final Map<Integer, Reduction> stages = new ConcurrentHashMap<>();
  private final Map<Integer, Presolve> ofBlocks = new ConcurrentHashMap<>();

  /** Unless it is enabled, every reduction leaves the whole block to the LP. */
  public Presolve(ScaledProgram scaled, boolean enabled) {
    this(scaled, enabled, List.of());
  }

  /** Does the same for a program whose last stage has a {@link Separation}. */
  public Presolve(ScaledProgram scaled, boolean enabled, List<Subblock> blocks) {
    this.scaled = scaled;
    this.enabled = enabled;
    this.blocks = blocks;
  }

  public ScaledProgram scaled() {
    return scaled;
  }

  public Reduction ofStage(int stage) {
    return stages.computeIfAbsent(
        stage, unused -> reduce(scaled.template(stage), new RandomParts(scaled, stage)));
  }

  /** Returns the independent parts of a stage. Unless it is enabled there is one at most. */
  public List<Subblock> subblocks(int stage) {
    List<Subblock> parts =
        Subblock.of(scaled.template(stage), ofStage(stage), new RandomParts(scaled, stage));
    return enabled || parts.isEmpty() ? parts : List.of(Subblock.union(parts));
  }

  /** Returns the presolve of the program whose last stage is one LP of its separation. */
  public Presolve ofBlock(int number) {
    return ofBlocks.computeIfAbsent(
        number,
        unused -> {
          BitSet borne = new BitSet();
          blocks
              .subList(0, number)
              .forEach(one -> Arrays.stream(one.columns()).forEach(borne::set));
          Subblock own = blocks.get(number);
          int last = scaled.program().stages().size() - 1;
          return new Presolve(
              scaled.restricted(
                  new Restriction(last, own.columns(), own.rows(), borne, number == 0)),
              enabled);
        });
  }

  /** Reduces a block whose numbers never change. */
  public Reduction of(Block block) {
    return reduce(block, new RandomParts());
  }

  private Reduction reduce(Block block, RandomParts random) {
    Reducer reducer = new Reducer(block, random);
    return enabled ? reducer.reduce() : reducer.none();
  }
}
