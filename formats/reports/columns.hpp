#pragma once

#include <string>
#include <string_view>
#include <vector>

// Tables for people.
namespace sdpn {

using TableLine = std::vector<std::string>;

/// Each column is as wide as its widest cell.
std::string in_columns(const std::vector<TableLine>& lines, std::string_view indent = {});

}  // namespace sdpn
