package org.coppice.sampling;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.model.NodeBuilder;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

/** Merges paths into a tree, in which they share nodes for as long as their steps agree. */
final class SampledTree {
  /** Paths with the same history. */
  private static final class Bundle {
    final @Nullable Bundle parent;
    final String name;
    final Step step;
    final RiskMeasure risk;
    int paths;

    Bundle(@Nullable Bundle parent, String name, Step step, RiskMeasure risk) {
      this.risk = risk;
      this.parent = parent;
      this.name = name;
      this.step = step;
    }
  }

  /** Nodes with equal data may differ in their futures, so the whole step is compared. */
  private record History(@Nullable Bundle parent, Step step) {}

  private final List<List<Bundle>> stages = new ArrayList<>();
  private final Bundle[] bundleOfPath;
  private final Footprint footprint;

  private SampledTree(int paths, Footprint footprint) {
    this.bundleOfPath = new Bundle[paths];
    this.footprint = footprint;
  }

  static StochasticProgram of(StochasticProgram program, int paths, Draws draws) {
    SampledTree tree = new SampledTree(paths, Footprint.ofBatch(program, paths));
    Walk walk = new Walk(program, paths, draws);
    while (!walk.hasEnded()) {
      tree.growStage(program, walk);
    }
    return tree.build(program.copyStages(tree.stages.size()));
  }

  private void growStage(StochasticProgram program, Walk walk) {
    Map<History, Bundle> known = new HashMap<>();
    List<Bundle> stage = new ArrayList<>();
    walk.advance(
        (path, node, step) -> {
          History history = new History(bundleOfPath[path], step);
          Bundle bundle = known.get(history);
          if (bundle == null) {
            footprint.addNode(step.outcome());
            String name = stages.isEmpty() ? node.name() : node.name() + "#" + (stage.size() + 1);
            bundle = new Bundle(history.parent, name, step, program.risk(node));
            known.put(history, bundle);
            stage.add(bundle);
          }
          bundle.paths++;
          bundleOfPath[path] = bundle;
        });
    stages.add(stage);
  }

  private StochasticProgram build(ProgramBuilder copy) {
    Map<Bundle, NodeBuilder> before = Map.of();
    for (int t = 0; t < stages.size(); t++) {
      Map<Bundle, NodeBuilder> built = new HashMap<>();
      for (Bundle bundle : stages.get(t)) {
        NodeBuilder node =
            copy.stage(t).addNode(bundle.name, bundle.step.outcome()).riskAfter(bundle.risk);
        built.put(bundle, node);
        if (bundle.parent != null) {
          requireNonNull(before.get(bundle.parent))
              .addTransition(node, (double) bundle.paths / bundle.parent.paths);
        }
      }
      before = built;
    }
    return copy.build();
  }
}
