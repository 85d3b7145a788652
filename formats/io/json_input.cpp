#include "formats/io/json_input.hpp"

#include <algorithm>
#include <cstddef>
#include <string>

namespace sdpn {
namespace {

void check_nesting(const Source& source, std::string_view text) {
  constexpr int kMostNesting = 64;
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (in_string && text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      in_string = !in_string;
    } else if (!in_string) {
      depth += static_cast<int>(text[i] == '[' || text[i] == '{') -
               static_cast<int>(text[i] == ']' || text[i] == '}');
      if (depth > kMostNesting) source.fail(&text[i], "the JSON is nested too deeply");
    }
  }
}

}  // namespace

ParsedJson parse_json(const Source& source, std::string_view text) {
  check_nesting(source, text);
  try {
    return ParsedJson::parse(text);
  } catch (const ParsedJson::parse_error& error) {
    const std::string_view message = error.what();
    source.fail(text.data() + std::clamp<std::size_t>(error.byte, 1, text.size() + 1) - 1,
                "this is not valid JSON: " + std::string(message.substr(message.find(": ") + 2)));
  } catch (const ParsedJson::exception& error) {
    source.fail(text.data(), std::string("this is not valid JSON: ") + error.what());
  }
}

}  // namespace sdpn
