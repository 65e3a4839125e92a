// A driver's link to the JVM: arrays in native byte order, each after its length.
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

using Ints = std::vector<int>;
using Doubles = std::vector<double>;

namespace jvm {

inline FILE *replies;
inline std::string scratch;

// Ends the process from any thread, and removes its scratch folder.
[[noreturn]] inline void leave(int code) {
  static std::mutex once;
  once.lock();
  // Another thread may add a file while the folder is being emptied.
  std::error_code error;
  for (int tries = 0; tries < 100 && std::filesystem::exists(scratch, error); tries++) {
    std::filesystem::remove_all(scratch, error);
  }
  _exit(code);
}

// The JVM shows the message. A code of 2 blames the program, and any other the solver.
[[noreturn]] inline void fail(int code, const std::string &message) {
  static std::mutex once;
  once.lock();
  fprintf(stderr, "%s\n", message.c_str());
  leave(code);
}

// Makes the process end when the JVM does. However that ends, the kernel closes its pipe; and
// unlike PR_SET_PDEATHSIG, watching the pipe leaves time to clean up.
inline void attach(bool needsScratch) {
  // Some of Clp prints whatever the log level.
  replies = fdopen(dup(STDOUT_FILENO), "wb");
  dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
  sigset_t endings;
  sigemptyset(&endings);
  for (int ending : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    sigaddset(&endings, ending);
  }
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  if (needsScratch) {
    std::string pattern = std::filesystem::temp_directory_path() / "coppice-peer-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
      fail(1, "cannot make a folder like " + pattern);
    }
    scratch = pattern;
  }
  std::thread([signals = signalfd(-1, &endings, 0)] {
    pollfd events[] = {{STDIN_FILENO, 0, 0}, {signals, POLLIN, 0}};
    while (poll(events, 2, -1) < 0) {
    }
    leave(1);
  }).detach();
}

template <class T>
std::vector<T> receive() {
  int count;
  if (fread(&count, sizeof count, 1, stdin) != 1) {
    leave(1);
  }
  std::vector<T> values(count);
  if (fread(values.data(), sizeof(T), values.size(), stdin) != values.size()) {
    leave(1);
  }
  return values;
}

inline void send(const double *values, int count) {
  fwrite(&count, sizeof count, 1, replies);
  fwrite(values, sizeof(double), count, replies);
  fflush(replies);
}

inline void send(const Doubles &values) { send(values.data(), values.size()); }

}  // namespace jvm

class Clock {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

 private:
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};
