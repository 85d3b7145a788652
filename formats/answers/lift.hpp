#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sdpn/diagram.hpp>
#include <sdpn/solve.hpp>

#include "formats/answers/answer.hpp"

// From a solver's answer on a converted file to a witness of the source.
namespace sdpn {

struct ProgramFile;

struct Lifted {
  std::vector<Problem> route;  ///< as far as it takes to read the witness
  std::optional<Witness> witness;
  std::optional<Interval> value;  ///< on the source
  /// Whether that value is above the source's threshold.
  std::optional<bool> exceeds;
  /// The solver's own witness speaks against its claim.
  bool contradicts_claim = false;
  /// For the user, as warnings.
  std::vector<std::string> remarks;
  /// A counter's own number, in the source's terms.
  std::optional<Rational> reported = std::nullopt;
  /// That number was compared with the exact one.
  bool is_checked = false;
  /// It is the number of a formula's models, and this is the exact one.
  std::optional<Rational> models = std::nullopt;
};

/// What is known of the file that the solver got, besides the format.
struct Provenance {
  /// The file itself, which leaves nothing to infer.
  const Document* target = nullptr;
  /// The source's own file, which the solver may have got as it is.
  const Document* source = nullptr;
  /// One conversion made the file, and no pipe of several.
  bool is_one_conversion = false;
  /// In place of `target`, if that is an LP file.
  const ProgramFile* program = nullptr;
};

/// Carries a solver's witness back to the source, and evaluates it there; of several, the best. The kind of
/// answer tells the route; `via` is for a detour that `sdpn convert --via` took, or the format that the
/// solver got. Throws InputError if the answer fits two files, and means something else on each. A
/// `closed_form` of the source takes the place of the engines.
Lifted lift_answer(const Instance& source, const Answer& answer, std::optional<Format> via,
                   const SolveOptions& options, const Budget& budget, const ReduceOptions& steps = {},
                   const Evaluator& closed_form = {}, const Provenance& known = {});

/// The same for a diagram, whose witness is a strategy. The answer is one already, or it is to a file that
/// was made of the diagram's net. The route starts at that net.
Lifted lift_answer(const Diagram& source, const Answer& given, std::optional<Format> via,
                   const SolveOptions& options, const Budget& budget, const ReduceOptions& steps = {},
                   const Provenance& known = {});

/// An answer to the diagram of the source's net, as the answer to that net that it stands for.
Answer policy_of_strategy(const Instance& source, const Answer& given, const Budget& budget);

}  // namespace sdpn
