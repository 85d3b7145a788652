#pragma once

#include <optional>
#include <string>

#include "converters/cli/tool.hpp"
#include "formats/reports/results.hpp"

// What `value`, `solve`, `explain` and `lift` print about a diagram's strategy.
namespace sdpn::cli {

struct DiagramAnswer {
  std::string heading;  ///< of the value, for people
  StrategyResult result;
  /// What the command adds for people.
  std::string rows = {};
  /// In place of the strategy's own tables.
  std::optional<std::string> tables = std::nullopt;
};

void print_answer(const Diagram& diagram, const DiagramAnswer& answer, bool json);

}  // namespace sdpn::cli
