// What StOpt's passes call to solve a transition problem.
#pragma once

#include <StOpt/sddp/OptimizerSDDPBase.h>
#include <omp.h>

#include <atomic>

#include "node_lp.h"
#include "simulator.h"

struct TimeIsUp {};

class Optimizer : public StOpt::OptimizerSDDPBase {
 public:
  Optimizer(const std::vector<Stage> &stages, std::shared_ptr<Simulator> simulator,
            double futureBound, bool cachesCuts, const Clock &clock)
      : stages(stages),
        simulator(simulator),
        futureBound(futureBound),
        cachesCuts(cachesCuts),
        clock(clock) {
    for (const Stage &stage : stages) {
      stateSize = std::max(stateSize, stage.incoming);
      sites.emplace_back(stage.nodes.size());
    }
  }

  double deadline = INFINITY;
  mutable std::atomic<long> solves{0};

  // The root's last value, which is the lower bound.
  mutable std::atomic<double> bound{-INFINITY};

  // StOpt takes the plain mean of a fixed number of samples. So a sample is a thread's share of the
  // node's outcomes, weighted to give their expectation. That also keeps neighbours together.
  Eigen::ArrayXd oneStepBackward(const StOpt::SDDPCutOptBase &stored,
                                 const std::tuple<std::shared_ptr<Eigen::ArrayXd>, int, int> &trial,
                                 const Eigen::ArrayXd &, const int &sample) const override {
    int node = std::get<1>(trial);
    const std::vector<Outcome> &outcomes = stages[simulator->date()].nodes[node].outcomes;
    size_t shares = simulator->date() == 0 ? 1 : simulator->getNbSample();
    size_t share = sample % shares;
    const Cuts &cuts = cutsOf(node, stored);
    Eigen::ArrayXd cut = Eigen::ArrayXd::Zero(1 + stateSize);
    for (size_t k = outcomes.size() * share / shares; k < outcomes.size() * (share + 1) / shares;
         k++) {
      NodeLp &lp = solve(node, *std::get<0>(trial), outcomes[k].values, cuts);
      double weight = shares * outcomes[k].probability;
      cut[0] += weight * lp.value();
      lp.addSlope(weight, cuts, cut.data() + 1);
    }
    return cut;
  }

  double oneStepForward(const Eigen::ArrayXd &, Eigen::ArrayXd &state, Eigen::ArrayXd &trial,
                        const StOpt::SDDPCutOptBase &stored, const int &path) const override {
    const Step &step = simulator->step(path);
    NodeLp &lp = solve(step.node, state, *step.values, cutsOf(step.node, stored));
    state.setZero();
    lp.readOutgoing(state.data());
    trial = state;
    return lp.value() - lp.future();
  }

  // The one call of a pass that no parallel region encloses, and so the one that may throw.
  void updateDates(const double &, const double &) override {
    if (bound > -INFINITY && clock.seconds() >= deadline) {
      throw TimeIsUp();
    }
    visit++;
  }

  Eigen::ArrayXd oneAdmissibleState(const double &) override {
    return Eigen::ArrayXd::Zero(stateSize);
  }

  // StOpt has one size for all stages, so smaller states are padded with zeros.
  int getStateSize() const override { return stateSize; }

  std::shared_ptr<StOpt::SimulatorSDDPBase> getSimulatorBackward() const override {
    return simulator;
  }
  std::shared_ptr<StOpt::SimulatorSDDPBase> getSimulatorForward() const override {
    return simulator;
  }

 private:
  struct Site {
    std::mutex lock;
    long visit = -1;
    Cuts cuts;
    std::vector<std::unique_ptr<NodeLp>> lps = decltype(lps)(omp_get_max_threads());
  };

  const std::vector<Stage> &stages;
  const std::shared_ptr<Simulator> simulator;
  const double futureBound;
  const bool cachesCuts;  // Then StOpt holds only the cuts of this pass.
  const Clock &clock;
  int stateSize = 1;
  long visit = 0;
  mutable std::vector<std::vector<Site>> sites;

  // StOpt copies all of a node's cuts whenever it is asked, so it is asked once a visit.
  const Cuts &cutsOf(int node, const StOpt::SDDPCutOptBase &stored) const {
    Site &site = sites[simulator->date()][node];
    std::lock_guard<std::mutex> guard(site.lock);
    if (site.visit != visit) {
      site.visit = visit;
      Eigen::ArrayXXd all = stored.getCutsAssociatedToTheParticle(node);
      int added = all.cols() - (cachesCuts ? 0 : site.cuts.rows());
      if (added > 0) {
        site.cuts.conservativeResize(site.cuts.rows() + added, 1 + stateSize);
        site.cuts.bottomRows(added) = all.rightCols(added).transpose();
      }
    }
    return site.cuts;
  }

  NodeLp &solve(int node, const Eigen::ArrayXd &state, const Doubles &outcome,
                const Cuts &cuts) const {
    size_t date = simulator->date();
    bool last = date + 1 == stages.size();
    // Without cuts, the nodes of a stage differ only as their outcomes do.
    std::unique_ptr<NodeLp> &lp = sites[date][last ? 0 : node].lps[omp_get_thread_num()];
    if (!lp) {
      lp = std::make_unique<NodeLp>(stages[date], last ? 0 : futureBound, last ? 0 : COIN_DBL_MAX);
    }
    solves++;
    if (!lp->solve(state.data(), outcome, cuts)) {
      jvm::fail(2, "Clp found no optimum for an LP of stage " + std::to_string(date + 1) +
                       "; StOpt's SDDP needs an optimum at every state");
    }
    if (date == 0) {
      bound = lp->value();
    }
    return *lp;
  }
};
