package org.coppice.exact;

import java.util.EnumSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;

/** A seeded member of a {@link Family}, with some traits and perhaps a risk measure. */
public record UntidyProgram(StochasticProgram program, double weight, double tail, String label) {

  public static UntidyProgram of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Family family = Family.values()[(int) (seed % Family.values().length)];
    Set<Sketch.Trait> traits = EnumSet.allOf(Sketch.Trait.class);
    traits.removeIf(trait -> random.nextInt(5) >= 2);
    int risk = random.nextInt(4);
    double weight = risk < 2 ? 0 : risk == 2 ? 0.5 : 1;
    double tail = risk < 2 ? 1 : risk == 2 ? 0.25 : 0;
    Sketch model = new Sketch(random, traits);
    family.write(model);
    RiskMeasure measure = tail == 0 ? RiskMeasure.worstCase() : RiskMeasure.meanCvar(weight, tail);
    return new UntidyProgram(
        model.build().withRisk(measure),
        weight,
        tail,
        "seed " + seed + ": " + family + " with " + traits + " under " + measure);
  }

  public ExactOptimum optimum() {
    return ExactOptimum.of(program, weight, tail);
  }
}
