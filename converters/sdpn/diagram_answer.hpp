#pragma once

#include <optional>
#include <string>

#include "converters/cli/tool.hpp"
#include "formats/io/json.hpp"

// What `value`, `solve`, `explain` and `lift` print about a diagram's strategy.
namespace sdpn::cli {

struct DiagramAnswer {
  std::string heading;  ///< of the value, for people
  std::optional<Witness> strategy;
  std::optional<Interval> value;
  bool approximate = false;
  std::optional<bool> exceeds = std::nullopt;
  /// What the command adds, in JSON and for people.
  Json::Members members = {};
  std::string rows = {};
  /// In place of the strategy's own tables.
  std::optional<std::string> tables = std::nullopt;
};

void print_answer(const Diagram& diagram, const DiagramAnswer& answer, bool json);

/// For a value that evaluate() gave. Empty without a threshold.
std::optional<bool> exceeds_threshold(const Diagram& diagram, const Interval& value);

}  // namespace sdpn::cli
