#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/rational.hpp>

// Writing JSON.
namespace sdpn {

/// A JSON value on one line. It is kept as text, since a library's numbers end at 1e-308 and ours do not.
class Json {
 public:
  using Members = std::vector<std::pair<std::string, Json>>;

  // NOLINTBEGIN(google-explicit-constructor): values convert as in a JSON literal
  Json() = default;
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  /// Exact numbers are strings.
  Json(const Rational& value) : Json(value.to_string()) {}
  template <std::integral Integer>
  Json(Integer value)
      : text_(std::same_as<Integer, bool> ? (value != Integer() ? "true" : "false") : std::to_string(value)) {
  }
  template <class Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}
  // NOLINTEND(google-explicit-constructor)

  /// The text must be a JSON number, or any other whole JSON value.
  static Json verbatim(std::string text);
  static Json object(const Members& members);
  static Json array(const std::vector<Json>& items);
  static Json strings(const std::vector<std::string>& items) { return array({items.begin(), items.end()}); }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_ = "null";
};

}  // namespace sdpn
