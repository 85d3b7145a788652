#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "formats/io/source.hpp"

// What a UAI diagram says outside its main file. `x.id` tells decisions from chance variables and utilities
// from probabilities, and `x.pvo` lists blocks of variables, the latest first.
namespace sdpn {

struct UaiRoles {
  std::vector<bool> is_decision;                 ///< per variable
  std::vector<bool> is_utility;                  ///< per table
  std::vector<std::vector<VariableId>> parents;  ///< per variable that is a decision
};

/// `rest` follows the last table. If it is not empty, it must hold the two files, so that all three can be
/// piped in together. A decision sees the block before its own, or all earlier ones if it remembers.
UaiRoles read_uai_roles(const Source& source, std::string_view rest, std::size_t variables,
                        std::size_t tables, bool remembers);

}  // namespace sdpn
