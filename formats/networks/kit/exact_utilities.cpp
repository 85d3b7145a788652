#include "formats/networks/kit/exact_utilities.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <utility>

#include "formats/io/strings.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::bayes {
namespace {

constexpr int kUtilityDigits = 18;

}  // namespace

std::string utility_as_decimal(const Rational& utility) {
  if (std::optional<std::string> decimal = exact_decimal(utility)) return *std::move(decimal);
  return exact_decimal(round_to_digits(utility, kUtilityDigits)).value();
}

std::string exact_utilities_of(const Variable& utility) {
  std::string list;
  for (std::size_t row = 0; row < utility.table.size(); ++row) {
    if (!exact_decimal(utility.table[row]))
      put(list, list.empty() ? "" : ",", std::to_string(row), ':', utility.table[row].to_string());
  }
  return list;
}

void restore_exact_utilities(std::string_view list, Variable& utility, const Source& source, const char* at) {
  // A tool that saves the file again keeps no more than a double's digits.
  const Rational tolerance = power_of_ten(-15);
  bool was_edited = false;
  for (std::string_view item : split(list, ',')) {
    const std::string_view row = trimmed(take_until(item, ':'));
    Rational& entry = utility.table[source.count(row, "the number of a row", utility.table.size() - 1, at)];
    Rational exact = source.number(trimmed(item), "a utility", at);
    const bool is_its_decimal = (entry - exact).abs() <= exact.abs() * tolerance;
    if (is_its_decimal) entry = std::move(exact);
    was_edited = was_edited || !is_its_decimal;
  }
  if (was_edited) {
    source.warn(at, fmt::format("the table of {} differs from the fractions in sdpn_exact; where it does, "
                                "the table's own entries are used",
                                quote(utility.name)));
  }
}

}  // namespace sdpn::bayes
