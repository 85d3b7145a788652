#pragma once

#include <optional>
#include <string>
#include <vector>

#include "converters/cli/command_line.hpp"
#include "corpus/run/solvers.hpp"

// The options that name outside solvers, for `solve` and `corpus run`.
namespace sdpn::cli {

/// Adds --solver, --command, --format and --name. It must outlive the parsing.
class SolverOptions {
 public:
  /// If a section is named, the last three options start it.
  SolverOptions(CommandLine& options, const std::string& preset_help, const std::string& section = {});
  SolverOptions(const SolverOptions&) = delete;
  SolverOptions& operator=(const SolverOptions&) = delete;

  /// The presets, and then the command. Throws UsageError, or InputError if a program is missing.
  [[nodiscard]] std::vector<corpus::Solver> chosen() const;

 private:
  std::vector<corpus::Solver> presets_;
  std::optional<std::string> command_;
  std::optional<Format> format_;
  std::string name_;
};

}  // namespace sdpn::cli
