#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/formats.hpp>

// The solvers' command lines.
namespace sdpn::corpus {

/// What a command's words may contain, to be filled in for each run.
inline constexpr std::string_view kFileMark = "{file}";        ///< the question
inline constexpr std::string_view kEvidenceMark = "{evid}";    ///< a UAI file's evidence
inline constexpr std::string_view kQueryMark = "{query}";      ///< its MAP variables
inline constexpr std::string_view kScratchMark = "{scratch}";  ///< the empty folder that it runs in
inline constexpr std::string_view kAnswerMark = "{answer}";    ///< read in place of its standard output
inline constexpr std::string_view kSecondsMark = "{seconds}";  ///< when it should stop by itself
inline constexpr std::string_view kWholeSecondsMark = "{whole-seconds}";  ///< the same, rounded down
inline constexpr std::string_view kSettingsMark = "{settings}";           ///< a file with a preset's settings

/// How to run one solver on one question.
struct Solver {
  std::string name;
  /// Empty for the question's source.
  std::optional<Format> format;
  std::vector<std::string> arguments;
  /// How to get the program, as the start of a sentence of advice.
  std::string installation = "install it";
  /// If it needs other arguments for a question with nothing to choose.
  std::vector<std::string> counting_arguments = {};
  /// For a program that takes some options only from a file.
  std::string settings = {};

  [[nodiscard]] bool mentions(std::string_view mark) const;
  [[nodiscard]] bool is_told_its_time() const {
    return mentions(kSecondsMark) || mentions(kWholeSecondsMark);
  }
};

std::vector<Solver> solver_presets();
/// Throws InputError, with a suggestion, if there is none of that name.
Solver preset_named(std::string_view name);
/// The command is split at spaces outside quotes, as a shell would, and nothing is expanded. `{file}` is
/// added if it is missing. An empty name becomes the program's. Throws InputError.
Solver solver_of_command(std::string_view command, std::optional<Format> format, std::string name = {});

/// The words as a shell would take them.
std::string command_text(const std::vector<std::string>& arguments);

/// The program's absolute path. Throws InputError with advice if it cannot be found.
std::string require_program(const Solver& solver);

}  // namespace sdpn::corpus
