package org.coppice.benders;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import org.coppice.benders.policy.PolicyFile;
import org.coppice.benders.policy.TrainedCuts;
import org.coppice.io.InputException;
import org.coppice.model.StochasticProgram;

/**
 * The cuts that a solve has learnt, which say what to do at any node and state. Immutable.
 *
 * <p>Where several decisions are equally good under the cuts, a policy may take another than the
 * result's solution does. Only that solution is certain to have the reported objective.
 */
public final class Policy implements Serializable {
  final TrainedCuts cuts;

  Policy(TrainedCuts cuts) {
    this.cuts = cuts;
  }

  /**
   * Reads a policy or a checkpoint. The program may differ from the one that it was trained on in
   * its initial state and in the numbers of its first stage.
   *
   * @throws InputException if the file is unreadable, damaged, or was trained on another program
   */
  public static Policy load(Path file, StochasticProgram program) {
    return new Policy(PolicyFile.read(file, program));
  }

  /** Writes the policy. The file is replaced whole or not at all. */
  public void save(Path file) throws IOException {
    PolicyFile.write(file, cuts);
  }

  /** Returns the program that the policy was trained on. */
  public StochasticProgram program() {
    return cuts.program();
  }

  /** Returns the number of cuts. */
  public int cutCount() {
    return cuts.size();
  }

  /** Returns a controller that takes decisions by this policy. */
  public Controller open() {
    return new Controller(cuts);
  }
}
