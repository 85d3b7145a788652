#include "corpus/run/conditions.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <system_error>
#include <thread>

#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

std::string processor_model() {
  std::ifstream facts("/proc/cpuinfo");
  for (std::string line; std::getline(facts, line);) {
    if (line.starts_with("model name")) return std::string(trimmed(line.substr(line.find(':') + 1)));
  }
  return {};
}

std::string this_machine() {
  utsname system{};
  uname(&system);
  const std::string model = processor_model();
  const double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return fmt::format("{}: {}, {}, {:.0f} GiB, {} {}", system.nodename, model.empty() ? system.machine : model,
                     counted(std::thread::hardware_concurrency(), "core"), bytes / (1U << 30U),
                     system.sysname, system.release);
}

std::string checksum_if_readable(const std::string& path) {
  return access(path.c_str(), R_OK) == 0 ? sha256(read_bytes(path)) : "";
}

// In `python3 solver.py`, the first file that is named. Other files may be logs, which change with each run.
std::string checksum_of_script(const Solver& solver) {
  if (has(solver.arguments.front(), "/")) return {};
  const auto script =
      std::find_if(solver.arguments.begin() + 1, solver.arguments.end(), [](const auto& word) {
        std::error_code ignored;
        return std::filesystem::is_regular_file(word, ignored);
      });
  return script == solver.arguments.end() ? "" : checksum_if_readable(*script);
}

}  // namespace

Conditions conditions_of(const Solver& solver, const RunOptions& options, unsigned jobs) {
  std::string command = command_text(solver.arguments);
  if (!solver.counting_arguments.empty())
    command += "; with nothing to choose: " + command_text(solver.counting_arguments);
  if (!solver.settings.empty()) {
    command += "; with the settings:";
    for (const std::string_view line : split(trimmed(solver.settings), '\n')) put(command, ' ', line);
  }
  return {command,
          std::string(solver.format ? name_of(*solver.format) : "source"),
          options.limits.memory_bytes >> 20U,
          options.limits.counts_processor_time,
          options.tolerance.to_string(),
          jobs,
          this_machine()};
}

std::string digest_of_run(const Solver& solver, const RunOptions& options) {
  const Conditions conditions = conditions_of(solver, options, 1);
  return sha256(fmt::format("{}\n{} {} {} {} {} {} {}", conditions.command, conditions.format,
                            options.limits.seconds, conditions.memory_mebibytes, conditions.processor_time,
                            conditions.tolerance, checksum_if_readable(require_program(solver)),
                            checksum_of_script(solver)));
}

std::string fingerprint_of(const std::string& run_digest, const Row& row) {
  constexpr std::size_t kDigits = 16;
  std::string text = run_digest;
  for (const auto& [path, checksum] : row.checksums) text += checksum;
  return sha256(text).substr(0, kDigits);
}

}  // namespace sdpn::corpus
