// The program, as Lattice.java sends it: scaled, and to be minimised.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "pipe.h"

struct Outcome {
  double probability;
  Doubles values;  // One for each of its stage's random numbers.
};

struct Node {
  Ints children;  // Positions in the next stage.
  Doubles probabilities;
  std::vector<Outcome> outcomes;
};

// A stage's variables are the incoming state and then its columns. Its numbers lie in one array,
// so that an outcome may set any of them.
struct Stage {
  int incoming, variables, rows;
  Ints rowStart, variableOf;  // The matrix by rows.
  Ints outgoing;
  Ints definingRows, definingEntries;  // Equations that give a variable from those known so far.
  Doubles numbers;
  Ints random;  // Positions in the numbers.
  std::vector<Node> nodes;

  int cost(int variable) const { return variable; }
  int lower(int variable) const { return variables + variable; }
  int upper(int variable) const { return 2 * variables + variable; }
  int rowLower(int row) const { return 3 * variables + row; }
  int rowUpper(int row) const { return 3 * variables + rows + row; }
  int entry(int index) const { return 3 * variables + 2 * rows + index; }
  int constant() const { return numbers.size() - 1; }
};

struct Step {
  int node;
  const Doubles *values;
};

using Path = std::vector<Step>;

inline Stage receiveStage() {
  Stage stage;
  stage.nodes.resize(jvm::receive<int>()[0]);
  Ints sizes = jvm::receive<int>();
  stage.incoming = sizes[0];
  stage.variables = sizes[1];
  stage.rows = sizes[2];
  for (Ints *part : {&stage.rowStart, &stage.variableOf, &stage.outgoing, &stage.definingRows,
                     &stage.definingEntries, &stage.random}) {
    *part = jvm::receive<int>();
  }
  stage.numbers = jvm::receive<double>();
  for (Node &node : stage.nodes) {
    node.children = jvm::receive<int>();
    node.probabilities = jvm::receive<double>();
    for (double probability : jvm::receive<double>()) {
      node.outcomes.push_back({probability, jvm::receive<double>()});
    }
  }
  return stage;
}

// Puts each outcome after the nearest one, whose basis is then a few pivots from its own.
inline void orderAsTour(std::vector<Outcome> &outcomes) {
  constexpr size_t CANDIDATES = 500;
  for (size_t next = 1; next < outcomes.size(); next++) {
    const Doubles &from = outcomes[next - 1].values;
    size_t nearest = next;
    double least = INFINITY;
    for (size_t k = next; k < std::min(outcomes.size(), next + CANDIDATES); k++) {
      double distance = 0;
      for (size_t i = 0; i < from.size(); i++) {
        distance +=
            from[i] == outcomes[k].values[i] ? 0 : std::abs(from[i] - outcomes[k].values[i]);
      }
      if (distance < least) {
        least = distance;
        nearest = k;
      }
    }
    std::swap(outcomes[next], outcomes[nearest]);
  }
}
