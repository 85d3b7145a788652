#pragma once

#include <optional>
#include <string_view>

#include "corpus/processes.hpp"
#include "corpus/subject.hpp"
#include "formats/answers/lift.hpp"

// What an answer asserts, given which file the solver got. `corpus run` and `solve --solver` must agree on
// it.
namespace sdpn::corpus {

/// How a question reached a solver.
struct Delivery {
  Subject source;
  /// Empty if the solver got the source as it is.
  std::optional<Format> format;
  ReduceOptions steps;
};

/// Throws InputError with the likeliest cause if the solver has crashed, or its output cannot be read.
Answer answer_of(const JobResult& ran);

/// Whether the solver gives its witness as the best one of the source. `output` is what the answer was read
/// from.
bool claims_best(const Delivery& delivery, const Answer& answer, std::string_view output);

/// lift_answer(), with all that is known of the file.
Lifted lift_delivered(const Delivery& delivery, const Answer& answer, const SolveOptions& options,
                      const Budget& budget, const Evaluator& closed_form = {});

}  // namespace sdpn::corpus
