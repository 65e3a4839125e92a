package org.coppice.analysis;

import java.util.ArrayList;
import java.util.List;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;

/**
 * The expected-value problem: each random parameter at its mean, given that its stage is reached.
 */
final class MeanProgram {
  private MeanProgram() {}

  static StochasticProgram of(StochasticProgram program) {
    double[] arrivals = new double[program.nodes().size()];
    arrivals[0] = 1;
    double[] reach = new double[program.stages().size()];
    List<Outcome> means = new ArrayList<>();
    for (Stage stage : program.stages()) {
      int t = stage.index();
      List<Parameter> parameters = stage.randomParameters();
      double[] mean = new double[parameters.size()];
      for (Node node : program.nodes(t)) {
        double departures = 0;
        for (int k = 0; k < node.outcomeCount(); k++) {
          double probability = arrivals[node.index()] * node.probability(k);
          departures += probability;
          reach[t] += probability;
          Outcome outcome = node.outcome(k);
          for (int p = 0; p < mean.length && probability > 0; p++) {
            double value = outcome.valueOr(parameters.get(p), stage.baseValue(parameters.get(p)));
            // A running mean leaves a value that never varies exactly as it is.
            mean[p] += Double.isFinite(mean[p]) ? probability / reach[t] * (value - mean[p]) : 0;
          }
        }
        for (Transition arc : node.transitions()) {
          arrivals[arc.target().index()] += departures * arc.probability();
        }
      }
      Outcome.Builder data = Outcome.builder();
      for (int p = 0; p < mean.length; p++) {
        data.set(parameters.get(p), mean[p]);
      }
      means.add(data.build());
    }
    return Chain.of(program, means, reach);
  }
}
