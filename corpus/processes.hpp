#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <sdpn/budget.hpp>

// Work in child processes, so that a crash or an exhausted memory limit ends one job and not all of them.
namespace sdpn::corpus {

struct JobResult {
  enum class End : std::uint8_t { exited, crashed, timed_out };

  End end = End::exited;
  int status = 0;  ///< the exit status, or the signal
  double seconds = 0;
  double processor_seconds = 0;
  std::string output;
  std::string errors;

  [[nodiscard]] bool succeeded() const { return end == End::exited && status == 0; }
  /// How it ended, with the last line of its errors.
  [[nodiscard]] std::string describe() const;
};

struct Pool {
  unsigned jobs = 1;
  const Budget& budget;
  /// Told how many jobs are done, and of how many.
  std::function<void(std::size_t, std::size_t)> progress = {};
  /// How many seconds a job has to end by itself once it is told to stop. A job that runs a program needs
  /// more than it gives to that program, or the program's children would outlive both.
  double grace = 0.5;
};

/// Runs work(i) for each i below the count. What it returns is the job's output; an exception fails the job.
/// Results come in any order. When the budget runs out, the children are stopped and LimitError is thrown.
void run_jobs(std::size_t count, const Pool& pool, double seconds_each,
              const std::function<std::string(std::size_t)>& work,
              const std::function<void(std::size_t, JobResult)>& receive);

struct ProgramLimits {
  double seconds = 60;
  std::size_t memory_bytes = std::size_t{4096} << 20U;
  /// The limit and the result's `seconds` are processor time. Ten times as much, and 10 s, may pass on the
  /// clock.
  bool counts_processor_time = false;

  [[nodiscard]] double seconds_on_clock() const {
    return counts_processor_time ? 10 * seconds + 10 : seconds;
  }
};

/// Runs a program without a shell and without input, in the folder if one is given. At the time limit, its
/// whole process group is killed.
JobResult run_program(const std::vector<std::string>& arguments, const ProgramLimits& limits,
                      const Budget& budget, const std::string& folder = {});

}  // namespace sdpn::corpus
