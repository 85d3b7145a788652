#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <sdpn/rational.hpp>

// A mixed-integer linear program whose objective is maximised.
namespace sdpn {

struct LinearProgram {
  struct Column {
    std::string name;
    Rational gain = 0;                  ///< its coefficient in the objective
    std::optional<Rational> lower = 0;  ///< empty for no bound
    std::optional<Rational> upper = std::nullopt;
    bool is_integer = false;
  };

  struct Entry {
    std::uint32_t column;
    Rational coefficient;
  };

  enum class Sense : std::uint8_t { at_most, equal, at_least };

  struct Row {
    std::string name;
    std::vector<Entry> entries;  ///< by ascending column, and none is 0
    Sense sense = Sense::equal;
    Rational bound = 0;
  };

  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// Sorts a row's entries, adds up those of one column, and drops the zeros.
void collect_entries(std::vector<LinearProgram::Entry>& entries);

}  // namespace sdpn
