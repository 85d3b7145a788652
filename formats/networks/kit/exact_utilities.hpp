#pragma once

#include <string>
#include <string_view>

#include "formats/io/source.hpp"

// Other tools read only decimals. A utility such as 1/3 is written rounded, and a property lists its row and
// its fraction, as in `sdpn_exact = 0:1/3,5:-2/7`.
namespace sdpn::bayes {

std::string utility_as_decimal(const Rational& utility);

/// The value of the property; empty if every entry is a decimal.
std::string exact_utilities_of(const Variable& utility);

/// An entry that is no longer the fraction's decimal has been edited since. It stays, with a warning.
void restore_exact_utilities(std::string_view list, Variable& utility, const Source& source, const char* at);

}  // namespace sdpn::bayes
