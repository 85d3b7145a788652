#pragma once

#include <optional>
#include <string>

#include <sdpn/diagram.hpp>
#include <sdpn/formats.hpp>
#include <sdpn/solve.hpp>

#include "formats/answers/lift.hpp"
#include "formats/io/json.hpp"
#include "formats/reports/finishing.hpp"

// The whole JSON of `value`, `solve` and `lift`, which the tools print and the Python package returns.
namespace sdpn {

/// What a report needs beside the answer itself.
struct Reporting {
  const Budget& budget;
  WarningHandler warn;
  /// For the probability of finishing.
  Effort effort;
};

/// A value that is 0 or 1 for want of a question is rarely what the user meant.
void warn_if_nothing_is_asked(const Instance& instance, const WarningHandler& warn);
void warn_if_nothing_is_asked(const Diagram& diagram, const WarningHandler& warn);

/// For a value that evaluate() gave. Empty without a threshold.
std::optional<bool> exceeds_threshold(const Instance& instance, const Interval& value);
std::optional<bool> exceeds_threshold(const Diagram& diagram, const Interval& value);

/// What is said of a net's policy besides its value. Empty unless the instance is a net.
struct PolicyReport {
  /// `finishes` and `labels`.
  Json::Members members;
  /// For people: the probability of finishing, where it is below 1.
  std::string rows;
};

/// Both warn if the policy strands runs.
PolicyReport report_on(const Instance& instance, const Witness& witness, const Reporting& reporting);
PolicyReport report_on(const Instance& instance, const Solution& solution, PolicyKind kind,
                       const Reporting& reporting);

Json::Members value_result(const Document& document, const Witness& witness, const Interval& value,
                           bool approximate, const Reporting& reporting);
Json::Members solve_result(const Document& document, const Solution& solution, const PolicyReport& policy,
                           const SolveOptions& options);
Json::Members lift_result(const Document& source, const Answer& answer, const Lifted& lifted,
                          bool approximate, const Reporting& reporting);

/// `engine`, `optimal` and the bounds.
Json::Members search_members(const Solution& solution);

/// An answer about a diagram, for any command.
struct StrategyResult {
  std::optional<Witness> strategy;
  std::optional<Interval> value;
  bool approximate = false;
  std::optional<bool> exceeds = std::nullopt;
  /// What the command adds.
  Json::Members members = {};
};

StrategyResult value_result(const Diagram& diagram, const Witness& strategy, const Interval& value,
                            bool approximate);
StrategyResult solve_result(const Solution& solution, bool approximate);
StrategyResult lift_result(const Answer& answer, const Lifted& lifted, bool approximate);
Json::Members members_of(const Diagram& diagram, const StrategyResult& result, const Budget& budget);

}  // namespace sdpn
