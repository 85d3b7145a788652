#pragma once

#include <string>
#include <string_view>
#include <vector>

// Tables for people.
namespace sdpn {

using TableLine = std::vector<std::string>;

/// Each column is as wide as its widest cell.
std::string in_columns(const std::vector<TableLine>& lines, std::string_view indent = {});

/// One line of an answer: a heading, and the text in a column beside it.
std::string row(std::string_view heading, std::string_view text);

}  // namespace sdpn
