#pragma once

#include <optional>
#include <string>

#include "formats/reports/results.hpp"

// The whole answer of `explain`. Without a given witness, the best one is explained.
namespace sdpn {

/// What follows the answer itself, in JSON and for people.
struct Details {
  Json::Members members;
  std::string text;
};

struct Explained {
  Witness witness;
  Interval value;
  Details details;
};

Explained explained(const Instance& instance, const std::optional<Witness>& given,
                    const SolveOptions& options, const Budget& budget);
Json::Members explain_result(const Document& document, const Explained& found, bool approximate,
                             const Reporting& reporting);

struct ExplainedStrategy {
  Witness strategy;
  DiagramExplanation explanation;
};

ExplainedStrategy explained(const Diagram& diagram, const std::optional<Witness>& given,
                            const SolveOptions& options, const Budget& budget);
StrategyResult explain_result(const Diagram& diagram, const ExplainedStrategy& found, const Budget& budget);

}  // namespace sdpn
