#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/formats.hpp>

// The solvers' command lines.
namespace sdpn::corpus {

/// How to run one solver on one question.
struct Solver {
  std::string name;
  /// Empty for the question's source.
  std::optional<Format> format;
  /// In each, `{file}` stands for the question's file, and `{scratch}` for an empty folder.
  std::vector<std::string> arguments;
  /// If it needs others for a question with nothing to choose.
  std::vector<std::string> counting_arguments = {};
};

std::vector<Solver> solver_presets();

/// Splits at spaces outside quotes, as a shell would, and expands nothing. `{file}` is added if it is
/// missing.
std::vector<std::string> split_command(std::string_view command);

/// Throws InputError with advice if the program cannot be found.
void require_program(const Solver& solver);

std::vector<std::string> arguments_for(const Solver& solver, const std::string& file,
                                       const std::string& scratch, bool has_choices = true);

}  // namespace sdpn::corpus
