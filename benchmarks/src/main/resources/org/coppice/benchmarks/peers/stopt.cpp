// Runs StOpt's SDDP to a time limit. The other end is StoptCommand.java.
#include <StOpt/core/utils/version.h>
#include <StOpt/sddp/OptimizerSDDPBase.h>
#include <StOpt/sddp/backwardSDDPTree.h>
#include <StOpt/sddp/forwardSDDPTree.h>
#include <malloc.h>

#include <deque>

#include "optimizer.h"

static void removeArchive(const std::string &stem) {
  std::filesystem::remove(stem + ".gsbd");
  std::filesystem::remove(stem + ".gsbmf");
}

// Opens an archive whose files have no names, and so cannot be left behind.
static std::shared_ptr<gs::BinaryFileArchive> namelessArchive(const std::string &name) {
  std::string stem = jvm::scratch + "/" + name;
  auto archive = std::make_shared<gs::BinaryFileArchive>(stem.c_str(), "w+");
  removeArchive(stem);
  return archive;
}

static std::vector<Path> receivePaths(int count, std::deque<Doubles> &values) {
  std::vector<Path> paths(count);
  for (Path &path : paths) {
    for (int node : jvm::receive<int>()) {
      path.push_back({node, &values.emplace_back(jvm::receive<double>())});
    }
  }
  return paths;
}

// One path makes the most of each cut in a chain. But a node gets a cut only where a path visits
// it, so a lattice needs several for each node. And StOpt reads its whole archive twice a pass,
// which stays a fixed share of the work only if passes grow with the archive. Its search for the
// trial states is quadratic in the stages, so thousands of those need more paths as well.
static int pathsPerPass(const std::vector<Stage> &stages, long archivedPaths) {
  long width = 1;
  for (size_t t = 0; t + 1 < stages.size(); t++) {
    width = std::max<long>(width, stages[t].nodes.size());
  }
  return std::min(1000L,
                  std::max({1 + 4 * (width - 1), archivedPaths / 7, long(stages.size()) / 500}));
}

static void run() {
  Ints counts = jvm::receive<int>();
  int stageCount = counts[0], givenCount = counts[1], threads = counts[2], seed = counts[3];
  bool cachesCuts = counts[4];
  Doubles limits = jvm::receive<double>();
  double futureBound = limits[0], timeLimit = limits[1];
  std::vector<Stage> stages(stageCount);
  std::generate(stages.begin(), stages.end(), receiveStage);
  std::deque<Doubles> givenValues;
  std::vector<Path> given = receivePaths(givenCount, givenValues);

  Clock clock;
  omp_set_num_threads(threads);
  for (Stage &stage : stages) {
    for (Node &node : stage.nodes) {
      orderAsTour(node.outcomes);
    }
  }
  Eigen::ArrayXd dates = Eigen::ArrayXd::LinSpaced(stageCount + 1, 0, stageCount);
  auto tree = namelessArchive("tree");
  *tree << gs::Record(dates, "dates", "");
  auto simulator = std::make_shared<Simulator>(tree, stages, threads, seed);
  auto optimizer = std::make_shared<Optimizer>(stages, simulator, futureBound, cachesCuts, clock);
  std::shared_ptr<StOpt::SimulatorSDDPBaseTree> anySimulator = simulator;
  std::shared_ptr<StOpt::OptimizerSDDPBase> anyOptimizer = optimizer;
  auto cuts = namelessArchive("cuts");
  std::string trials = jvm::scratch + "/trials";
  Eigen::ArrayXd start = optimizer->oneAdmissibleState(0);
  StOpt::SDDPFinalCutTree noFuture;
  auto forward = [&](std::vector<Path> paths, bool keepsTrials) {
    if (cachesCuts) {
      cuts = namelessArchive("cuts");
    }
    // Writing over a file would have ext4 send it to the disk.
    removeArchive(trials);
    simulator->follow(std::move(paths));
    return StOpt::forwardSDDPTree(anyOptimizer, anySimulator, dates, start, noFuture, keepsTrials,
                                  cuts, trials);
  };

  optimizer->deadline = timeLimit;
  long sampled = 0;
  for (bool timeIsUp = false; !timeIsUp;) {
    try {
      int paths = pathsPerPass(stages, cachesCuts ? 0 : sampled);
      sampled += paths;
      forward(simulator->sample(paths), true);
      StOpt::backwardSDDPTree(anyOptimizer, anySimulator, dates, start, noFuture, trials, cuts);
    } catch (const TimeIsUp &) {
      timeIsUp = true;
    }
    jvm::send({optimizer->bound, clock.seconds(), double(optimizer->solves)});
  }
  jvm::send({});
  optimizer->deadline = INFINITY;
  jvm::send(given.empty() ? Doubles() : Doubles{forward(given, false)});
}

int main(int argc, const char *argv[]) {
  if (argc == 2 && std::string(argv[1]) == "--version") {
    std::string versions = StOpt::getStOptVersion();
    printf("%s, on Clp %s\n", versions.substr(0, versions.find(" \n")).c_str(), CLP_VERSION);
    return 0;
  }
  jvm::attach(true);
  // Clp frees and takes its work arrays all the time, and the kernel need not hear of each.
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_THRESHOLD, 1 << 25);
  try {
    run();
  } catch (const std::exception &e) {
    jvm::fail(1, e.what());
  }
  jvm::leave(0);
}
