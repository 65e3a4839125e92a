// The lattice, and paths through it, as StOpt's tree of uncertainties.
#pragma once

#include <StOpt/sddp/SimulatorSDDPBaseTree.h>

#include <random>

#include "lattice.h"

// A date is a stage's number, and a node's one coordinate is its position in the stage.
class Simulator : public StOpt::SimulatorSDDPBaseTree {
 public:
  // StOpt reads the dates from an archive. It would read the tree from there too, at every step.
  Simulator(const std::shared_ptr<gs::BinaryFileArchive> &dates, const std::vector<Stage> &stages,
            int shares, unsigned seed)
      : SimulatorSDDPBaseTree(dates), stages(stages), shares(shares), random(seed) {}

  // Has the next forward pass take these paths.
  void follow(std::vector<Path> next) {
    paths = std::move(next);
    updateDateIndex(0);
  }

  std::vector<Path> sample(int count) {
    std::vector<Path> drawn(count);
    for (Path &path : drawn) {
      int position = 0;
      for (const Stage &stage : stages) {
        const Node &node = stage.nodes[position];
        int outcome =
            draw(node.outcomes.size(), [&](int k) { return node.outcomes[k].probability; });
        path.push_back({position, &node.outcomes[outcome].values});
        if (!node.children.empty()) {
          int arc = draw(node.children.size(), [&](int k) { return node.probabilities[k]; });
          position = node.children[arc];
        }
      }
    }
    return drawn;
  }

  int date() const { return m_idateCur; }
  const Step &step(int path) const { return paths[path][m_idateCur]; }

  void updateDateIndex(const int &date) override {
    m_idateCur = date;
    m_nodesCurr = coordinates(date);
    m_nodesNext = coordinates(date + 1);
    m_proba.clear();
    m_connected.assign(m_nodesCurr.cols(), {});
    for (size_t position = 0; position < m_connected.size(); position++) {
      const Node &node = stages[date].nodes[position];
      for (size_t arc = 0; arc < node.children.size(); arc++) {
        m_connected[position].push_back({node.children[arc], int(m_proba.size())});
        m_proba.push_back(node.probabilities[arc]);
      }
    }
  }

  void stepForward() override { updateDateIndex(m_idateCur + 1); }
  void stepBackward() override { updateDateIndex(m_idateCur - 1); }
  int getNbSimul() const override { return paths.size(); }
  int getNbSample() const override { return shares; }
  int getNodeAssociatedToSim(const int &path) const override { return step(path).node; }
  Eigen::ArrayXd getValueAssociatedToNode(const int &node) const override {
    return m_nodesCurr.col(node);
  }

 private:
  const std::vector<Stage> &stages;
  const int shares;
  std::mt19937_64 random;
  std::vector<Path> paths;

  Eigen::ArrayXXd coordinates(size_t date) const {
    int count = date < stages.size() ? stages[date].nodes.size() : 0;
    return Eigen::ArrayXd::LinSpaced(count, 0, count - 1).transpose();
  }

  template <class Probability>
  int draw(int count, Probability probability) {
    double rest = std::uniform_real_distribution<double>()(random);
    for (int k = 0; k < count - 1; k++) {
      if ((rest -= probability(k)) < 0) {
        return k;
      }
    }
    return count - 1;
  }
};
