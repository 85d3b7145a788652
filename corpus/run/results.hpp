#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/formats.hpp>

// The stored outcomes of solvers' runs.
namespace sdpn::corpus {

enum class Outcome : std::uint8_t {
  right,
  wrong,
  timed_out,
  failed,
  unchecked,  ///< the corpus does not know the answer, and no witness proves it
};

inline constexpr std::array<std::string_view, 5> kOutcomeNames = {"right", "wrong", "timed out", "failed",
                                                                  "unchecked"};
inline std::string_view name_of(Outcome outcome) {
  return kOutcomeNames.at(static_cast<std::size_t>(outcome));
}

/// How a solver was run, besides the time limit.
struct Conditions {
  std::string command;
  std::string format;
  std::uint64_t memory_mebibytes = 0;
  bool processor_time = false;
  std::string tolerance;
  std::uint64_t jobs = 1;
  std::string machine;

  bool operator==(const Conditions&) const = default;
};

/// One solver on one question.
struct Result {
  std::string id;
  std::string solver;
  Outcome outcome = Outcome::failed;
  double seconds = 0;
  double limit = 0;
  std::string detail;
  /// Earlier releases did not record these two.
  std::optional<Conditions> conditions = std::nullopt;
  std::string fingerprint = {};
};

/// A file in the corpus's results. Of two lines on one question, the later counts.
class ResultFile {
 public:
  /// Throws InputError if the file is there and damaged.
  ResultFile(const std::string& folder, const std::string& name, const WarningHandler& warn);

  /// At once, so that a run that is killed keeps all that it has finished.
  void add(const Result& result);
  /// Sorts the lines, and removes those that no longer count.
  void tidy();

 private:
  std::string path_;
  bool is_changed_ = false;
};

/// The results in those files of a corpus whose names start so, by solver and question. Where files overlap,
/// the newest counts.
std::vector<Result> load_results(const std::string& folder, const WarningHandler& warn,
                                 std::string_view prefix = {});

}  // namespace sdpn::corpus
