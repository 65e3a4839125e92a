package org.coppice.benders.integer.race;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.coppice.internal.Deadline;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.api.Test;

class NeighbourhoodSearchTest {
  /** The relaxation buys only large units. A demand of 25 is best met with one small unit too. */
  private static StochasticProgram units(double demand, double mostUnmet) {
    ProgramBuilder model = StochasticProgram.minimize("units");
    StageBuilder buy = model.addStage("buy");
    Variable large = buy.addIntegerVariable("large", 10, 0, 9);
    Variable small = buy.addIntegerVariable("small", 6, 0, 9);
    StageBuilder use = model.addStage("use");
    Variable unmet = use.addVariable("unmet", 100, 0, mostUnmet);
    use.addConstraint("demand", large.times(10).plus(small.times(5)).plus(unmet).atLeast(demand));
    return model.build();
  }

  private static List<Rival.Point> pointsOf(StochasticProgram program) {
    SolveOptions options = SolveOptions.defaults();
    List<Rival.Point> points = new ArrayList<>();
    try (NeighbourhoodSearch search =
        new NeighbourhoodSearch(
            program,
            one -> new Rival(one, options, new Deadline(options), () -> false),
            bound -> false)) {
      while (!search.isOver()) {
        Rival.Point point = search.search(10_000, () -> false);
        if (point != null) {
          points.add(point);
        }
      }
    }
    return points;
  }

  @Test
  void keepsWhatIsWholeInTheRelaxationAndSearchesTheRest() {
    List<Rival.Point> points = pointsOf(units(25, 25));
    Rival.Point last = points.get(points.size() - 1);
    assertThat(last.values()).containsExactly(new double[] {3, 0}, within(1e-9));
    assertThat(last.objective()).isCloseTo(30, within(1e-9));
  }

  @Test
  void findsNothingWhereTheRelaxationIsInfeasible() {
    assertThat(pointsOf(units(1000, 0))).isEmpty();
  }
}
