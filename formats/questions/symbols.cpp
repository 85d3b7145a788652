#include "formats/questions/symbols.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <system_error>

#include <sdpn/error.hpp>

#include "formats/io/strings.hpp"
#include "libsdpn/reduce/kit/binary_numbers.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::optional<Rational> natural_of(std::string_view text) {
  if (const std::optional<bool> truth = parse_boolean(text)) return *truth ? 1 : 0;
  int base = 10;
  if (text.starts_with("#b") || text.starts_with("#x")) {
    base = text[1] == 'b' ? 2 : 16;
    text.remove_prefix(2);
  } else if (text.starts_with("0b")) {  // Yices
    base = 2;
    text.remove_prefix(2);
  } else if (text.starts_with("(_ bv")) {
    text = text.substr(5, text.find(' ', 5) - 5);
  }
  Rational value;
  for (const char& character : text) {
    int digit = 0;
    if (std::from_chars(&character, &character + 1, digit, base).ec != std::errc()) return std::nullopt;
    value = value * base + digit;
  }
  return text.empty() ? std::nullopt : std::optional(value);
}

}  // namespace

Model model_of(const Cnf& formula, const Witness& assignment) {
  Model model;
  for (const Symbol& symbol : formula.symbols()) {
    std::string value = symbol.width > 0 ? "#b" : assignment[symbol.first - 1] != 0 ? "true" : "false";
    for (std::uint32_t bit = symbol.width; bit-- > 0;)
      value += assignment[symbol.first - 1 + bit] != 0 ? '1' : '0';
    model.emplace_back(symbol.name, std::move(value));
  }
  return model;
}

bool names_symbols(const Cnf& formula, const Model& model) {
  Names names;
  for (const Symbol& symbol : formula.symbols()) names.intern(symbol.name);
  return std::ranges::any_of(model, [&](const auto& entry) { return names.find(entry.first).has_value(); });
}

Witness assignment_of_model(const Cnf& formula, const Model& model) {
  std::map<std::string_view, std::string_view> values;
  for (const auto& [name, value] : model) {
    const std::string_view earlier = values.emplace(name, value).first->second;
    if (earlier != value && natural_of(earlier) != natural_of(value))
      throw InputError(fmt::format("{} is both {} and {}", quote(name), quote(earlier), quote(value)));
  }
  Witness assignment(formula.variable_count(), kNone);
  for (const Symbol& symbol : formula.symbols()) {
    const auto given = values.find(symbol.name);
    const std::optional<Rational> value = given == values.end() ? 0 : natural_of(given->second);
    const Bits bits = value ? bits_of(*value) : Bits();
    const std::size_t width = std::max(symbol.width, 1U);
    if (!value || bits.size() > width)
      throw InputError(fmt::format("{} is no value for {}, which has {}", quote(given->second),
                                   quote(symbol.name), counted(width, "bit")));
    for (std::size_t bit = 0; bit < width; ++bit)
      assignment[symbol.first - 1 + bit] = bit < bits.size() && bits[bit] == Gates::kTrue ? 1 : 0;
  }
  return with_gate_values(formula, std::move(assignment));
}

}  // namespace sdpn
