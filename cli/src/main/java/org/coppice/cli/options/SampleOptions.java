package org.coppice.cli.options;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Map;
import java.util.Optional;
import org.coppice.cli.command.Console;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Sampler;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that put a sample in place of a program's own uncertainty. */
public final class SampleOptions {
  @Option(
      names = "--sample",
      paramLabel = "M",
      description = "Replace the tree by M sampled paths, weighted by frequency.")
  @Nullable Integer paths;

  @Option(
      names = "--outcomes",
      paramLabel = "N",
      description = "Keep the stages and Markov states, and give each N sampled outcomes.")
  public @Nullable Integer outcomes;

  public StochasticProgram apply(StochasticProgram program, long seed, Console console) {
    if (outcomes != null) {
      checkArgument(paths == null, "give --sample or --outcomes, not both");
      checkArgument(outcomes >= 1, "--outcomes must be at least 1");
      return Sampler.monteCarlo(seed).outcomes(program, outcomes);
    }
    if (paths == null) {
      return program;
    }
    checkArgument(paths >= 1, "--sample must be at least 1");
    if (program.stages().size() > 2 && program.scenarioCount().isEmpty()) {
      console.warn(
          "paths through a continuous distribution never meet again, so each knows its future;"
              + " --outcomes N avoids that");
    }
    return Sampler.monteCarlo(seed).tree(program, paths);
  }

  /** Returns whether the sample has the program's graph, so that its policy suits any path. */
  public boolean keepsGraph() {
    return paths == null;
  }

  /** Adds the size of the sample to a JSON object, or nulls if none is taken. */
  public Map<String, @Nullable Object> describe(Map<String, @Nullable Object> json) {
    json.put("sample", paths);
    json.put("outcomes", outcomes);
    return json;
  }

  /** Returns a reminder that results are the sample's, if one is taken. */
  public Optional<String> caveat() {
    return paths == null && outcomes == null
        ? Optional.empty()
        : Optional.of(
            "The values are the sample's. Without a risk measure, 'coppice saa' bounds the full"
                + " problem.");
  }
}
