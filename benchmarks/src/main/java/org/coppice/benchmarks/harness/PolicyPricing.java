package org.coppice.benchmarks.harness;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Has Coppice find a policy in one process, and run it along given paths in another. */
final class PolicyPricing {
  private final Runner runner;
  private final Path folder;

  PolicyPricing(Runner runner, Path folder) {
    this.runner = runner;
    this.folder = folder;
  }

  /** Returns the solve, under a name of its own and with its policy's mean on the paths. */
  Run run(Instance instance, Configuration configuration, Contestant.Coppice coppice)
      throws IOException, InterruptedException {
    Protocol protocol = instance.protocol();
    Path policy = Files.createTempFile("coppice-benchmark", ".policy");
    try {
      List<String> flags = new ArrayList<>(configuration.flags());
      flags.addAll(List.of("--save-policy", policy.toString()));
      Configuration saving =
          new Configuration(configuration.name() + " policy", coppice, flags, false, false);
      double limit = protocol.trainingShare() * protocol.timeLimit();
      Run solve = runner.run(folder, instance, saving, Round.FIRST, limit, Double.NaN);
      ObjectNode answer = solve.answer().deepCopy();
      answer.put(Run.PATHS_MEAN, Double.NaN);
      if (Files.size(policy) > 0 && !solve.failed()) {
        Runner.Ending simulation = runner.finish(folder, coppice.simulation(instance, policy));
        if (simulation.answer().has("mean")) {
          // The mean is null if the policy has no feasible decision on some path.
          answer.put(Run.PATHS_MEAN, simulation.answer().get("mean").asDouble(Double.NaN));
        } else {
          answer.put("status", "error");
          simulation.trace().remarks().lines().forEach(solve.trace()::accept);
        }
      }
      return solve.withAnswer(answer);
    } finally {
      Files.deleteIfExists(policy);
    }
  }
}
