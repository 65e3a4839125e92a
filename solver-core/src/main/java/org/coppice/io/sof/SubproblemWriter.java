package org.coppice.io.sof;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.coppice.io.sof.StageModel.Amount;
import org.coppice.io.sof.StageModel.Product;
import org.coppice.model.Sense;

/** Writes the fields of one subproblem. */
final class SubproblemWriter {
  private final JsonGenerator json;

  SubproblemWriter(JsonGenerator json) {
    this.json = json;
  }

  void write(StageModel model, Sense sense) throws IOException {
    json.writeObjectFieldStart("state_variables");
    for (Map.Entry<String, Subproblem.State> state : model.states.entrySet()) {
      json.writeObjectFieldStart(state.getKey());
      json.writeStringField("in", state.getValue().in());
      json.writeStringField("out", state.getValue().out());
      json.writeEndObject();
    }
    json.writeEndObject();
    json.writeArrayFieldStart("random_variables");
    for (String name : model.randomVariables.keySet()) {
      json.writeString(name);
    }
    json.writeEndArray();
    json.writeObjectFieldStart("subproblem");
    writeVersion(json, 2);
    json.writeArrayFieldStart("variables");
    for (String name : model.variables) {
      json.writeStartObject();
      json.writeStringField("name", name);
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeObjectFieldStart("objective");
    json.writeStringField("sense", sense == Sense.MINIMIZE ? "min" : "max");
    writeFunction(model.costs, model.products, model.constant, 1, model.constant.constant());
    json.writeEndObject();
    writeConstraints(model);
    json.writeEndObject();
  }

  static void writeVersion(JsonGenerator json, int minor) throws IOException {
    json.writeObjectFieldStart("version");
    json.writeNumberField("major", 1);
    json.writeNumberField("minor", minor);
    json.writeEndObject();
  }

  private void writeConstraints(StageModel model) throws IOException {
    json.writeArrayFieldStart("constraints");
    for (StageModel.Row row : model.rows) {
      json.writeStartObject();
      json.writeStringField("name", row.name());
      writeFunction(row.terms(), row.products(), row.rhs(), -1, 0);
      writeSet(row.rhs().constant() + row.lower(), row.rhs().constant() + row.upper());
      json.writeEndObject();
    }
    for (StageModel.Bounds bounds : model.bounds) {
      if (Double.isFinite(bounds.lower()) || Double.isFinite(bounds.upper())) {
        startVariableConstraint(bounds.variable());
        writeSet(bounds.lower(), bounds.upper());
        json.writeEndObject();
      }
    }
    for (String variable : model.integers) {
      startVariableConstraint(variable);
      startTyped("set", "Integer");
      json.writeEndObject();
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void startVariableConstraint(String variable) throws IOException {
    json.writeStartObject();
    startTyped("function", "Variable");
    json.writeStringField("name", variable);
    json.writeEndObject();
  }

  private void startTyped(String field, String type) throws IOException {
    json.writeObjectFieldStart(field);
    json.writeStringField("type", type);
  }

  private void writeSet(double lower, double upper) throws IOException {
    if (lower == upper) {
      startTyped("set", "EqualTo");
      json.writeNumberField("value", lower);
    } else {
      startTyped(
          "set",
          Double.isInfinite(lower)
              ? "LessThan"
              : Double.isInfinite(upper) ? "GreaterThan" : "Interval");
      if (Double.isFinite(lower)) {
        json.writeNumberField("lower", lower);
      }
      if (Double.isFinite(upper)) {
        json.writeNumberField("upper", upper);
      }
    }
    json.writeEndObject();
  }

  /** Writes the terms, a constant, and {@code sign} times {@code free} if that is random. */
  private void writeFunction(
      Map<String, Amount> terms, List<Product> own, Amount free, double sign, double constant)
      throws IOException {
    List<Product> products = new ArrayList<>(own);
    terms.forEach(
        (variable, amount) -> {
          if (amount.randomVariable() != null) {
            products.add(new Product(1, amount.randomVariable(), variable));
          }
        });
    boolean quadratic = !products.isEmpty();
    startTyped("function", quadratic ? "ScalarQuadraticFunction" : "ScalarAffineFunction");
    json.writeArrayFieldStart(quadratic ? "affine_terms" : "terms");
    for (Map.Entry<String, Amount> term : terms.entrySet()) {
      if (term.getValue().constant() != 0) {
        writeAffineTerm(term.getValue().constant(), term.getKey());
      }
    }
    if (free.randomVariable() != null) {
      writeAffineTerm(sign, free.randomVariable());
    }
    json.writeEndArray();
    if (quadratic) {
      json.writeArrayFieldStart("quadratic_terms");
      for (Product product : products) {
        json.writeStartObject();
        json.writeNumberField(
            "coefficient", product.factor() * (product.first().equals(product.second()) ? 2 : 1));
        json.writeStringField("variable_1", product.first());
        json.writeStringField("variable_2", product.second());
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    json.writeNumberField("constant", constant);
    json.writeEndObject();
  }

  private void writeAffineTerm(double coefficient, String variable) throws IOException {
    json.writeStartObject();
    json.writeNumberField("coefficient", coefficient);
    json.writeStringField("variable", variable);
    json.writeEndObject();
  }
}
