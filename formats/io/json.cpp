#include "formats/io/json.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

#include "formats/io/strings.hpp"

namespace sdpn {

Json::Json(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
    text_.clear();
    put(text_, '"', text, '"');
  } else {
    text_ = nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
}

Json Json::verbatim(std::string text) {
  Json value;
  value.text_ = std::move(text);
  return value;
}

Json Json::object(const Members& members) {
  std::string text = "{";
  for (const auto& [key, value] : members)
    put(text, text.size() > 1 ? ", " : "", Json(key).text_, ": ", value.text_);
  return verbatim(std::move(text) + '}');
}

Json Json::array(const std::vector<Json>& items) {
  std::string text = "[";
  for (const Json& item : items) put(text, text.size() > 1 ? ", " : "", item.text_);
  return verbatim(std::move(text) + ']');
}

}  // namespace sdpn
