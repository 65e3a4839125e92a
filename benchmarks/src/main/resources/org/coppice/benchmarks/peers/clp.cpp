// Solves one LP by Clp. The other end is ClpSolver.java.
#include <coin/ClpConfig.h>

#include <coin/ClpSimplex.hpp>
#include <coin/CoinPackedMatrix.hpp>

#include "pipe.h"

// The clp program itself, which libClpSolver holds and no header declares. Its defaults are
// tuned beyond those of ClpSimplex::initialSolve.
void ClpMain0(ClpSimplex *model);
int ClpMain1(int argc, const char *argv[], ClpSimplex *model);

static void load(ClpSimplex &lp) {
  Doubles cost = jvm::receive<double>();
  Doubles lower = jvm::receive<double>();
  Doubles upper = jvm::receive<double>();
  Doubles rowLower = jvm::receive<double>();
  Doubles rowUpper = jvm::receive<double>();
  Ints start = jvm::receive<int>();
  Ints column = jvm::receive<int>();
  Doubles value = jvm::receive<double>();
  CoinPackedMatrix matrix(false, cost.size(), rowLower.size(), value.size(), value.data(),
                          column.data(), start.data(), nullptr);
  lp.loadProblem(matrix, lower.data(), upper.data(), cost.data(), rowLower.data(), rowUpper.data());
}

// The arguments are those of the clp program.
int main(int argc, const char *argv[]) {
  if (argc == 2 && std::string(argv[1]) == "--version") {
    puts("Clp " CLP_VERSION);
    return 0;
  }
  jvm::attach(false);
  ClpSimplex lp;
  ClpMain0(&lp);
  load(lp);
  jvm::send({});
  Clock clock;
  ClpMain1(argc, argv, &lp);
  jvm::send({clock.seconds(), double(lp.status()), lp.objectiveValue()});
  jvm::send(lp.primalColumnSolution(), lp.numberColumns());
  jvm::send(lp.primalRowSolution(), lp.numberRows());
  jvm::send(lp.dualRowSolution(), lp.numberRows());
  jvm::leave(0);
}
