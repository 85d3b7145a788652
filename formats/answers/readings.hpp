#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include <sdpn/reduce.hpp>

#include "formats/answers/lift.hpp"

// An answer does not say which file the solver got. Each file that it could be gives one reading of it.
namespace sdpn {

/// What every reading of one answer works with.
struct LiftTask {
  const Instance& source;
  std::optional<Format> via;
  const Provenance& known;
  const ReduceOptions& steps;
  const Budget& budget;
  /// Of a witness of the source.
  std::function<Interval(const Witness&)> value_of;
};

/// A file that the solver may have got, as a reduction of the source.
struct Conversion {
  std::string description;
  Reduction reduction;
  std::vector<Problem> route;

  /// The source as it is, from which one tool makes the file.
  static Conversion direct(const LiftTask& task);
  /// The output of pnml2safc, unless the source needs no such step or is known not to have gone through a
  /// pipe.
  static std::optional<Conversion> piped(const LiftTask& task);
  /// To the known target itself, with its own order of choices. Throws InputError unless that is a faithful
  /// reduction of the source.
  static Conversion to_target(const LiftTask& task);

  /// On along the shortest routes through these problems.
  [[nodiscard]] Conversion through(std::initializer_list<Problem> stops, const LiftTask& task) const;
};

/// For the file of that name, which is no faithful reduction of the source.
InputError no_conversion_error(const std::string& fault, const std::string& target);

struct Reading {
  std::string description;  ///< of the file
  Lifted lifted;
  /// The answer has just the variables of that file.
  bool fits_exactly = true;
  /// The solver's own number is the value that this reading gives.
  bool is_borne_out = false;
  /// No other file need be tried.
  bool is_decisive = false;
};

/// Gives nothing if there is no such file, and throws InputError if the answer does not fit it.
using ReadingAttempt = std::function<std::optional<Reading>()>;

/// The result of the readings that fit best. Throws InputError if those differ, or with the first attempt's
/// complaint if there is none. That attempt must have a file.
Lifted agreed_reading(const std::vector<ReadingAttempt>& attempts, const Answer& answer,
                      const Budget& budget);

/// lift_answer() for the answer of a solver that counts.
Lifted lift_count(const LiftTask& task, const Answer& answer);
/// The same for the answer to an LP file.
Lifted lift_program(const LiftTask& task, const Answer& answer);

}  // namespace sdpn
