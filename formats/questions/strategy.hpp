#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/diagram.hpp>

#include "formats/io/source.hpp"

// The strategies that a user gives.
namespace sdpn {

/// Collects the rows of a strategy. Its methods throw InputError, with a suggestion for an unknown name.
class StrategyBuilder {
 public:
  /// The diagram must outlive it.
  StrategyBuilder(const Diagram& diagram, const Budget& budget);

  /// What `solve --json` writes, or only the value of its `strategy`. A row that leaves out a parent holds
  /// for all of that parent's states. A bare state, in place of the list, holds for all rows.
  void read_json(const Source& source);
  /// Lists of `decision=state`. Each holds for all rows, and replaces what was given before.
  void assign(const std::vector<std::string>& lists, const WarningHandler& warn);

  /// Every row must have been given.
  [[nodiscard]] Witness build() &&;

 private:
  using Given = std::vector<std::pair<std::string, std::string>>;

  [[nodiscard]] VariableId decision_named(const std::string& name) const;
  [[nodiscard]] StateId state_named(VariableId node, const std::string& name) const;
  void add(VariableId decision, const Given& given, const std::string& choice);

  const Diagram& diagram_;
  const Budget& budget_;
  Witness strategy_;                    // kNone in the rows that are not yet given
  std::vector<std::size_t> first_row_;  // per decision
};

/// A decision with thousands of rows keeps only the parents that can be of use to it, so that a strategy can
/// be listed. Returns a sentence that says so, if anything has changed.
std::optional<std::string> shorten_long_rules(Diagram& diagram, const Budget& budget);

}  // namespace sdpn
