#include "converters/cli/signals.hpp"

#include <fmt/format.h>
#include <gmp.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstddef>
#include <cstdlib>
#include <string>

namespace sdpn::cli {
namespace {

constexpr unsigned kGraceSeconds = 2;
constexpr int kLimitStatus = 3;

// What the handlers need, prepared beforehand because they may not allocate.
struct Watch {
  std::atomic<Budget*> budget = nullptr;
  std::atomic<bool> in_grace = false;
  std::atomic<bool> cancelled = false;
  std::string timed_out;
  std::string interrupted;
  std::string out_of_memory;
} watch;

[[noreturn]] void end_with(const std::string& message) {
  [[maybe_unused]] const ssize_t ignored = ::write(STDERR_FILENO, message.data(), message.size());
  _exit(kLimitStatus);
}

void on_signal(int signal) {
  Budget* budget = watch.budget;
  // A repeated signal, as timeout(1) sends, must not cut the grace short or prolong it.
  if (signal != SIGALRM && watch.cancelled.exchange(true) && budget != nullptr) return;
  if (budget == nullptr || (signal == SIGALRM && watch.in_grace))
    end_with(watch.cancelled ? watch.interrupted : watch.timed_out);
  if (signal != SIGALRM) budget->cancel();
  watch.in_grace = true;
  alarm(kGraceSeconds);
}

// GMP cannot unwind, and by itself it aborts.
void* or_end(void* memory) {
  if (memory == nullptr) end_with(watch.out_of_memory);
  return memory;
}

}  // namespace

Interruptions::Interruptions(Budget& budget, std::optional<double> timeout_seconds, std::string_view tool) {
  watch.timed_out = fmt::format("{}: error: the time limit was reached\n", tool);
  watch.interrupted = fmt::format("{}: error: interrupted\n", tool);
  watch.out_of_memory = fmt::format("{}: error: the machine ran out of memory\n", tool);
  watch.budget = &budget;
  mp_set_memory_functions(
      [](std::size_t size) { return or_end(std::malloc(size)); },
      [](void* old, std::size_t /*old_size*/, std::size_t size) { return or_end(std::realloc(old, size)); },
      nullptr);

  struct sigaction action {};  // without SA_RESTART, so that a blocked read returns
  action.sa_handler = on_signal;
  for (const int signal : {SIGINT, SIGTERM, SIGALRM}) sigaction(signal, &action, nullptr);
  // A closed terminal must end an outside solver too, unless nohup has asked to go on.
  struct sigaction hang_up {};
  if (sigaction(SIGHUP, nullptr, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN)
    sigaction(SIGHUP, &action, nullptr);
  // A file that outgrows its limit is then an error of write(), like a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  if (!timeout_seconds) return;
  constexpr double kLongest = 1e8;
  const auto microseconds = static_cast<long>(std::min(*timeout_seconds, kLongest) * 1e6) + 1;
  const itimerval timer = {{0, 0}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

Interruptions::~Interruptions() { disarm(); }

void Interruptions::disarm() {
  alarm(0);
  watch.budget = nullptr;
}

}  // namespace sdpn::cli
