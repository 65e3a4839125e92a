package org.coppice.cli.fit;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Predicate;
import org.coppice.cli.command.Wildcards;

/** Gives one name to random variables that each stage calls differently, as those from SMPS are. */
record Renaming(String name, String pattern) {
  private static final List<String> MENTIONS =
      List.of("name", "variable", "variable_1", "variable_2", "in", "out");

  static Renaming parse(String option) {
    int sign = option.indexOf('=');
    checkArgument(sign > 0, "--variable %s must have the form SERIES=NAME", option);
    return new Renaming(option.substring(0, sign), option.substring(sign + 1));
  }

  void apply(ObjectNode document) {
    Predicate<String> matches = Wildcards.matching(pattern);
    for (var subproblem : document.get("subproblems").properties()) {
      List<String> found =
          Chain.randomVariables(subproblem.getValue()).stream().filter(matches).toList();
      checkArgument(found.size() <= 1, "%s matches each of %s in one stage", pattern, found);
      for (String old : found) {
        checkArgument(
            old.equals(name)
                || !subproblem
                    .getValue()
                    .at("/subproblem/variables")
                    .findValuesAsText("name")
                    .contains(name),
            "the model has a variable %s already; give the series another name with --series",
            name);
        rename(subproblem.getValue(), old);
        document
            .get("nodes")
            .valueStream()
            .filter(node -> node.get("subproblem").textValue().equals(subproblem.getKey()))
            .flatMap(node -> node.get("realizations").valueStream())
            .map(realization -> (ObjectNode) realization.get("support"))
            .forEach(support -> support.set(name, support.remove(old)));
      }
    }
  }

  private void rename(JsonNode part, String old) {
    for (int k = 0; part instanceof ArrayNode list && k < list.size(); k++) {
      if (old.equals(list.get(k).textValue())) {
        list.set(k, name);
      }
    }
    // What has a set is a constraint, whose name may be the same.
    if (part instanceof ObjectNode object && !object.has("set")) {
      MENTIONS.stream()
          .filter(key -> old.equals(object.path(key).textValue()))
          .forEach(key -> object.put(key, name));
    }
    part.forEach(child -> rename(child, old));
  }
}
