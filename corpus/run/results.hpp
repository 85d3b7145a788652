#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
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

/// One solver on one question.
struct Result {
  std::string id;
  std::string solver;
  Outcome outcome = Outcome::failed;
  double seconds = 0;
  double limit = 0;
  std::string detail;
};

/// Adds to a file in the corpus's results, replacing what it has on the same questions.
void store_results(const std::string& folder, const std::string& file_name,
                   const std::vector<Result>& results, const WarningHandler& warn);

/// All results of a corpus, by solver and question. Where files overlap, the newest counts.
std::vector<Result> load_results(const std::string& folder, const WarningHandler& warn);

}  // namespace sdpn::corpus
