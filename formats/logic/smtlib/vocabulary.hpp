#pragma once

#include <array>
#include <string_view>

#include "libsdpn/model/numbered_symbols.hpp"
#include "libsdpn/model/smt_script.hpp"

// The words that our writer and our readers agree on.
namespace sdpn::smtlib {

/// Starts a policy constant, whose rest is the percent-escaped id of its transition. A prefix keeps every
/// id clear of the reserved words and the theories' symbols, which quoting does not.
inline constexpr std::string_view kPolicyPrefix = "on_";
inline constexpr std::string_view kValue = "value";

/// In the order of Op.
inline constexpr std::array<std::string_view, 17> kOperators = {
    "", "", "true", "false", "not", "and", "or", "=>", "ite", "=", "<=", ">", "+", "-", "*", "/", "to_real"};
/// In the order of Sort.
inline constexpr std::array<std::string_view, 3> kSorts = {"Bool", "Int", "Real"};

}  // namespace sdpn::smtlib
