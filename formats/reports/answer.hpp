#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <sdpn/diagram.hpp>
#include <sdpn/formats.hpp>

#include "formats/io/json.hpp"

// Values and witnesses, in JSON and for people.
namespace sdpn {

/// A decimal, and a bound on its distance from every number in an interval, also once it is read as a double.
struct Estimate {
  std::string decimal;
  std::string error_bound;
};

Estimate estimate_of(const Interval& value);

/// `3/4 = 0.75`, `1/3 ~ 0.333333333333`, or `0.25 +/- 1e-14`. A fraction that is too long to take in comes
/// after its decimal.
std::string describe_value(const Interval& value);

/// Six digits, but never `1` for what is not certain.
std::string probability_figure(const Rational& probability);

/// Which probability a network's value is. Empty for the other problems.
std::string_view meaning_of_value(const Instance& instance);

/// The bound itself if it is short or is the exact value, else a slightly larger and shorter one.
Rational short_upper_bound(const Rational& bound, const Interval& value);
/// The same for the lower end of the value.
Rational short_lower_bound(const Interval& value);

/// `problem`, `value`, `approx`, `error_bound`, `threshold`, `exceeds`, and a network's `objective`. `value`
/// is null unless it is exact and wanted.
Json::Members value_members(const Instance& instance, const std::optional<Interval>& value, bool approximate,
                            std::optional<bool> exceeds);
Json::Members value_members(const Diagram& diagram, const std::optional<Interval>& value, bool approximate,
                            std::optional<bool> exceeds);

/// `deactivated` or `assignment`, and `model` for a formula with symbols. A script is assigned by its
/// symbols.
Json::Members witness_members(const Document& document, const Witness& witness);

/// A heading, and the witness as --deactivate or --assign takes it; a long one is abridged.
std::pair<std::string, std::string> describe_witness(const Document& document, const Witness& witness);

}  // namespace sdpn
