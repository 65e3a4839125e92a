package org.coppice.analysis;

import java.io.Serializable;
import org.coppice.benders.BendersSolver;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.parallel.Job;
import org.coppice.sampling.Sampler;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** The parallel work of a sample-average approximation. A task is the number of a random stream. */
record SampleJobs(
    StochasticProgram program,
    BendersSolver template,
    Sampler sampler,
    int sampleSize,
    int batchSize)
    implements Serializable {
  private static final int TRAINING = 0;
  private static final int SCREENING = 1;
  private static final int EVALUATION = 2;

  record Solved(Replication replication, @Nullable Candidate candidate) implements Serializable {}

  Job<Serializable, Integer, Solved> replication() {
    return stop -> number -> replicate(number, new TaskSolver(template, stop));
  }

  Job<Serializable, Integer, Double> evaluation(Candidate candidate) {
    return stop ->
        number ->
            candidate.meanValue(
                program,
                sampler.stream(EVALUATION).stream(number),
                batchSize,
                new TaskSolver(template, stop));
  }

  private Solved replicate(int number, TaskSolver solver) {
    Result result =
        solver.solve(
            Candidate.sample(program, sampler.stream(TRAINING).stream(number), sampleSize));
    double proved = program.sense() == Sense.MINIMIZE ? result.lowerBound() : result.upperBound();
    double bound = result.status() == Status.INFEASIBLE ? Values.worst(program) : proved;
    Candidate candidate = result.solution().isPresent() ? Candidate.of(result) : null;
    double screened =
        candidate == null
            ? Double.NaN
            : candidate.meanValue(program, sampler.stream(SCREENING), batchSize, solver);
    return new Solved(new Replication(number + 1, result.status(), bound, screened), candidate);
  }
}
