package org.coppice.benchmarks.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongFunction;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.SofWriter;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeneratorsTest {
  @TempDir Path folder;

  @Test
  void aReservoirHasThreeRowsAndAnHourFifteen() {
    assertThat(Cascade.program(7, 1).stage(5).constraints()).hasSize(3 * 7 + 1);
    assertThat(Dispatch.program(20, 1).stage(2).constraints()).hasSize(300);
  }

  @Test
  void theSeedDecidesTheProgram() throws IOException {
    for (LongFunction<StochasticProgram> generator :
        List.<LongFunction<StochasticProgram>>of(
            seed -> Cascade.program(2, seed), seed -> Dispatch.program(2, seed))) {
      assertThat(text(generator.apply(1)))
          .isEqualTo(text(generator.apply(1)))
          .isNotEqualTo(text(generator.apply(2)));
    }
  }

  @Test
  void dispatchHasAnOptimumBelowTheCostOfServingNoLoad() {
    Result result = ExtensiveSolver.create().solve(Dispatch.program(1, 1));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    double leastLoad = 4 * 0.9 * 400_000;
    assertThat(result.objective()).isBetween(leastLoad, 300 * leastLoad / 10);
  }

  private String text(StochasticProgram program) throws IOException {
    Path file = folder.resolve("program.sof.json");
    SofWriter.write(program, file);
    return Files.readString(file);
  }
}
