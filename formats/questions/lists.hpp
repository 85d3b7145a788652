#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/formats.hpp>

// The lists that a user types, whose items may themselves contain commas and backslashes.
namespace sdpn {

/// What can be an item of a list. By default nothing is known, and every comma separates.
struct Vocabulary {
  std::function<bool(std::string_view)> has = {};
  std::size_t most_commas = 0;  ///< in one item
};

/// The items between commas, trimmed, without empty ones. `\,` is a comma, and `\\` a backslash. Where that
/// gives an unknown item, commas, backslashes and blanks stand for themselves if the items are then known.
/// Throws InputError if there are several ways to do so.
std::vector<std::string> split_list(std::string_view text, const Vocabulary& vocabulary = {},
                                    const WarningHandler& warn = {});
/// The items of several such lists.
std::vector<std::string> split_lists(const std::vector<std::string>& texts, const Vocabulary& vocabulary,
                                     const WarningHandler& warn);
/// The reverse, for one item.
std::string as_list_item(std::string_view name);

}  // namespace sdpn
