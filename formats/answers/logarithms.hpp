#pragma once

#include <cstdint>
#include <string_view>

#include "formats/io/source.hpp"

// The values that solvers print as logarithms.
namespace sdpn {

enum class Base : std::uint8_t { e, ten };

/// To 12 digits. `-inf` gives 0.
Rational antilogarithm(const Source& source, std::string_view word, Base base);

/// The values whose logarithm rounds to the word.
Interval antilogarithms(const Source& source, std::string_view word, Base base);

}  // namespace sdpn
