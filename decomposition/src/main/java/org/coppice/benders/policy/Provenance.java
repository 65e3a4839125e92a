package org.coppice.benders.policy;

import com.google.common.collect.MapMaker;
import com.google.common.hash.HashCode;
import java.util.List;
import java.util.Map;
import org.coppice.model.Node;
import org.coppice.model.Parameter;
import org.coppice.model.StochasticProgram;

/**
 * What cuts were trained on, as far as is needed to tell which of them hold for another program. A
 * cut depends on the stages after its node alone.
 *
 * @param fingerprints of the whole program; then, if known, without the numbers of its first stage;
 *     then, if the first stage only holds the initial state, without those of the second too
 */
record Provenance(List<HashCode> fingerprints) {
  /** How another program differs, in the order of the fingerprints. */
  enum Change {
    NONE,
    FIRST_STAGE,
    /** The first stage that decides anything, which has the index 1. The root's cuts are lost. */
    RANDOM_FIRST_STAGE,
    LATER
  }

  /** Hashing a large program takes longer than writing its cuts, and every checkpoint needs it. */
  private static final Map<StochasticProgram, Provenance> KNOWN =
      new MapMaker().weakKeys().makeMap();

  static Provenance of(StochasticProgram program) {
    return KNOWN.computeIfAbsent(program, Provenance::compute);
  }

  private static Provenance compute(StochasticProgram program) {
    HashCode whole = Fingerprint.of(program);
    HashCode afterFirst = Fingerprint.afterFirstStage(program);
    return new Provenance(
        startsWithDraw(program)
            ? List.of(whole, afterFirst, Fingerprint.afterSecondStage(program))
            : List.of(whole, afterFirst));
  }

  Change changeTo(StochasticProgram program) {
    if (fingerprints.get(0).equals(Fingerprint.of(program))) {
      return Change.NONE;
    }
    List<HashCode> others = of(program).fingerprints;
    for (int k = 1; k < Math.min(fingerprints.size(), others.size()); k++) {
      if (fingerprints.get(k).equals(others.get(k))) {
        return Change.values()[k];
      }
    }
    return Change.LATER;
  }

  /** Returns whether the root has no choice, and the stage after it is met once and is not last. */
  private static boolean startsWithDraw(StochasticProgram program) {
    Node root = program.root();
    return program.stages().size() > 2
        && program.stage(0).variables().stream()
            .allMatch(
                variable ->
                    root.outcome(0).valueOr(Parameter.lowerBound(variable), variable.lowerBound())
                        == root.outcome(0)
                            .valueOr(Parameter.upperBound(variable), variable.upperBound()))
        && program.nodes().stream()
            .skip(1)
            .flatMap(node -> node.transitions().stream())
            .allMatch(arc -> arc.target().stage() > 1);
  }
}
