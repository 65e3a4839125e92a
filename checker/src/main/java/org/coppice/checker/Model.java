package org.coppice.checker;

import java.util.List;
import org.coppice.coverage.Coverage;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.risk.CvarMixture;

/** A program that certificates cover, with its templates and the children of its nodes. */
final class Model {
  final StochasticProgram program;
  final List<Template> templates;
  private final List<Children> children;

  Model(StochasticProgram program) {
    Coverage.check(program);
    this.program = program;
    templates = Template.allOf(program);
    children = program.nodes().stream().map(Children::new).toList();
  }

  Template template(Node node) {
    return templates.get(node.stage());
  }

  Children children(Node node) {
    return children.get(node.index());
  }

  Measure measure(Node node) {
    return program.risk(node) instanceof CvarMixture mixture
        ? Measure.of(mixture)
        : new Measure(0, 1); // Only a node without children gets here.
  }
}
