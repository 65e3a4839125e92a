package org.coppice.io.sof;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.internal.CurveUses;
import org.coppice.io.common.Place;
import org.coppice.io.common.UniqueNames;
import org.coppice.io.common.Warnings;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.solver.UnsupportedProgramException;

/** A program as StochOptFormat: a subproblem for each stage, and a node for each node. */
public final class SofOutput {
  private static final int MAX_REALIZATIONS = 1_000_000;
  private static final double LARGEST_SUM = 1 + 1e-6;

  private final StochasticProgram program;
  private final StateSlots slots;
  private final List<StageModel> models = new ArrayList<>();
  private final List<String> stageNames = new ArrayList<>();
  private final List<String> nodeNames = new ArrayList<>();

  /** Prepares the file, or throws {@link IllegalArgumentException} if the format cannot hold it. */
  public SofOutput(StochasticProgram program) {
    checkArgument(program.isRiskNeutral(), "StochOptFormat cannot hold a risk measure");
    if (program.nodes().stream().mapToDouble(Node::outcomeCount).sum() > MAX_REALIZATIONS) {
      throw new UnsupportedProgramException(
          UnsupportedProgramException.Reason.TOO_MANY_OUTCOMES,
          "StochOptFormat would have to list more than "
              + MAX_REALIZATIONS
              + " realizations; export a sample, or SMPS");
    }
    checkArgument(
        !program.hasChanceConstraints(),
        "StochOptFormat cannot hold a chance constraint; write SMPS");
    this.program = program;
    Set<Variable> plainSquares = CurveUses.plainSquares(program);
    slots = new StateSlots(program);
    UniqueNames forStages = new UniqueNames();
    for (Stage stage : program.stages()) {
      stageNames.add(forStages.claim(stage.name()));
      models.add(new StageModel(stage, program.nodes(stage.index()), slots, plainSquares));
    }
    Multiset<String> uses = HashMultiset.create(Lists.transform(program.nodes(), Node::name));
    for (Node node : program.nodes()) {
      String name = node.name();
      boolean clear = uses.count(name) == 1 && OwnFiles.plainName(name).equals(name);
      nodeNames.add(clear ? name : name + OwnFiles.suffix(node.stage()));
    }
  }

  /** Finds probabilities that were rounded up, and that SDDP.jl will not take. */
  public Warnings warnings(Path file) {
    Warnings warnings = new Warnings();
    for (Node node : program.nodes()) {
      double onward = node.transitions().stream().mapToDouble(Transition::probability).sum();
      double drawn =
          IntStream.range(0, (int) node.outcomeCount()).mapToDouble(node::probability).sum();
      if (Math.max(onward, drawn) > LARGEST_SUM) {
        warnings.add(
            "sum",
            new Place(file, 0),
            "the probabilities at node "
                + nodeNames.get(node.index())
                + " add up to "
                + (float) Math.max(onward, drawn)
                + ", and SDDP.jl accepts at most 1.000001; read the input with --normalize");
      }
    }
    return warnings;
  }

  /** Writes the fields of the file's object. */
  public void write(JsonGenerator json) throws IOException {
    SubproblemWriter.writeVersion(json, 0);
    json.writeStringField("name", program.name());
    json.writeStringField("description", OwnFiles.MARK);
    json.writeObjectFieldStart("root");
    json.writeObjectFieldStart("state_variables");
    for (int slot = 0; slot < slots.count; slot++) {
      json.writeNumberField(slots.name(slot), 0.0);
    }
    json.writeEndObject();
    writeSuccessors(json, List.of(new Transition(program.root(), 1)), 1);
    json.writeEndObject();
    json.writeObjectFieldStart("nodes");
    for (Node node : program.nodes()) {
      json.writeObjectFieldStart(nodeNames.get(node.index()));
      json.writeStringField("subproblem", stageNames.get(node.stage()));
      writeRealizations(json, node);
      writeSuccessors(json, node.transitions(), discountAfter(node.stage()));
      json.writeEndObject();
    }
    json.writeEndObject();
    json.writeObjectFieldStart("subproblems");
    for (int stage = 0; stage < models.size(); stage++) {
      json.writeObjectFieldStart(stageNames.get(stage));
      new SubproblemWriter(json).write(models.get(stage), program.sense());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private double discountAfter(int stage) {
    double now = program.stage(stage).discount();
    return stage + 1 == models.size() || now == 0 ? 1 : program.stage(stage + 1).discount() / now;
  }

  private void writeSuccessors(JsonGenerator json, List<Transition> transitions, double discount)
      throws IOException {
    if (!transitions.isEmpty()) {
      json.writeObjectFieldStart("successors");
      for (Transition transition : transitions) {
        json.writeNumberField(
            nodeNames.get(transition.target().index()), discount * transition.probability());
      }
      json.writeEndObject();
    }
  }

  private void writeRealizations(JsonGenerator json, Node node) throws IOException {
    Map<String, ToDoubleFunction<Outcome>> random = models.get(node.stage()).randomVariables;
    if (random.isEmpty() && node.distributions().isEmpty()) {
      return;
    }
    json.writeArrayFieldStart("realizations");
    for (int k = 0; k < node.outcomeCount(); k++) {
      Outcome outcome = node.outcome(k);
      json.writeStartObject();
      json.writeNumberField("probability", node.probability(k));
      json.writeObjectFieldStart("support");
      for (Map.Entry<String, ToDoubleFunction<Outcome>> variable : random.entrySet()) {
        json.writeNumberField(variable.getKey(), variable.getValue().applyAsDouble(outcome));
      }
      json.writeEndObject();
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
