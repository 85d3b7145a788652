#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/ignored.hpp"
#include "formats/networks/bif/names.hpp"
#include "formats/networks/kit/lexer.hpp"
#include "formats/networks/kit/network_builder.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

// BIF has three dialects, which differ in quotes, commas and bars. Taking those as mere separators reads them
// all; only pgmpy's names of several words need more, which names.hpp gives.
namespace sdpn {
namespace bayes {
namespace {

// The specification allows it, but it may also be a mistyped block or a misplaced property.
constexpr const char* kFreeText = "the text between the blocks";

class BifReader {
 public:
  explicit BifReader(const Source& source)
      : source_(source), lexer_(source, {";(){}", ",|", false}), builder_(source), ignored_(source) {}

  Parsed read() && {
    bool has_blocks = false;
    bool in_network = false;  // some tools close its brace only after all other blocks
    for (Token token = lexer_.next(); !token.is_end(); token = lexer_.next()) {
      if (token.is("network") && !has_blocks) {
        read_network_name();
        in_network = true;
      } else if (token.is("network") && opens_block()) {
        source_.fail(token.at(), "the file has a second network");
      } else if (token.is("variable") && (has_blocks || opens_block())) {
        read_variable();
      } else if (token.is("probability")) {
        read_probability(false);
      } else {
        if (token.is("property") && in_network) {
          builder_.add_network_property(read_property());
        } else if (token.is_name()) {
          ignored_.report(token.at(), kFreeText);
        }
        in_network = in_network && !token.is('}');
        continue;
      }
      has_blocks = true;
    }
    if (in_network || !has_blocks)
      lexer_.unexpected(lexer_.next(), in_network ? "'}'" : "a 'network' or 'variable' block");
    for (const std::string_view block : postponed_) {
      lexer_.rest() = block;
      read_probability(true);
    }
    return std::move(builder_).finish(RowSums::near_one);
  }

 private:
  static Mention mention(const Token& token) { return {std::string(trimmed(token.text)), token.at()}; }

  // Whether a name and a brace come next.
  bool opens_block() {
    const std::string_view here = lexer_.rest();
    const bool opens = lexer_.next().is_name() && lexer_.next().is('{');
    lexer_.rest() = here;
    return opens;
  }

  void read_network_name() {
    std::string name;
    Token token = lexer_.next();
    for (; token.is_name() || token.is('(') || token.is(')'); token = lexer_.next())
      put(name, name.empty() || token.is(')') || name.back() == '(' ? "" : " ", token.text);
    if (!token.is('{')) lexer_.unexpected(token, "'{'");
    builder_.name_network(std::move(name));
  }

  // Raw text up to a semicolon. Where that is missing, the next line's keyword or brace ends it.
  Property read_property(bool in_table = false) {
    std::string_view& rest = lexer_.rest();
    std::size_t end = 0;
    for (; end < rest.size() && rest[end] != ';'; ++end) {
      if (rest[end] == '"') {
        const std::size_t closing = rest.find_first_of("\"\n", end + 1);
        if (closing != std::string_view::npos && rest[closing] == '"') end = closing;
      } else if (rest[end] == '\n') {
        std::string_view following = rest.substr(end);
        const std::string_view word = take_word(following);
        if (word == "property" || word == "type" || word == "table" || word.starts_with('}')) break;
        if (in_table && (word == "default" || word.starts_with('('))) break;
        end = static_cast<std::size_t>(word.data() - rest.data()) - 1;
      }
    }
    std::string_view text = trimmed(rest.substr(0, end));
    rest.remove_prefix(std::min(rest.size(), end + 1));
    if (text.starts_with('"') && text.find('"', 1) == text.size() - 1)
      text = trimmed(text.substr(1, text.size() - 2));
    return {std::string(text), text.data()};
  }

  void note_name(std::string_view name) { longest_name_ = std::max(longest_name_, name.size()); }

  // Word by word, unless that gives brackets or another count, and the commas give the right one.
  std::vector<std::string> read_state_list(std::optional<std::size_t> count) {
    const char* start = lexer_.rest().data();
    std::vector<std::string> states;
    std::optional<Token> mark;
    Token token = lexer_.next();
    for (; !token.is('}') && !token.is('{') && !token.is_end(); token = lexer_.next()) {
      if (token.is_name()) states.push_back(mention(token).name);
      if (!token.is_name() && !mark) mark = token;
    }
    if (!token.is('}')) lexer_.unexpected(mark.value_or(token), "a state or '}'");
    const std::string_view text(start, static_cast<std::size_t>(token.at() - start));
    if (mark || (count ? states.size() != *count : has(text, ","))) {
      if (auto whole = states_between_commas(text, count); whole && *whole != states) {
        has_loose_names_ = true;
        return std::move(*whole);
      }
    }
    if (mark) lexer_.unexpected(*mark, "a state or '}'");
    return states;
  }

  // One word, or all that stands on its line before the brace.
  Mention read_variable_name() {
    const Token first = lexer_.next();
    if (!first.is_name() && !first.is('(')) lexer_.unexpected(first, "a variable's name");
    const std::string_view after = lexer_.rest();
    const Token second = lexer_.next();
    if (second.is('{')) return mention(first);
    const std::size_t end = after.find_first_of("{\n");
    if (first.kind == Token::Kind::quoted || end == std::string_view::npos || after[end] != '{')
      lexer_.unexpected(second, "'{'");
    lexer_.rest() = after.substr(end + 1);
    has_loose_names_ = true;
    return {std::string(trimmed({first.at(), first.text.size() + end})), first.at()};
  }

  std::vector<std::string> read_states(const Mention& variable) {
    std::string declared;
    Token token = lexer_.next();
    const char* at = token.at();
    for (; token.is_name(); token = lexer_.next()) declared += lowered(token.text);
    if (!declared.starts_with("discrete"))
      source_.fail(at, fmt::format("only discrete variables are supported, and {} is {}",
                                   quote(variable.name), describe_word(declared)));
    if (!token.is('{')) lexer_.unexpected(token, "'{' and the states");
    std::string_view size = std::string_view(declared).substr(std::min(declared.size(), declared.find('[')));
    take_until(size, '[');
    std::vector<std::string> states = read_state_list(parse_as<std::size_t>(take_until(size, ']')));
    if (declared != "discrete" && declared != fmt::format("discrete[{}]", states.size())) {
      source_.fail(at, fmt::format("{} is declared as {}, and lists {}", quote(variable.name),
                                   quote(declared), counted(states.size(), "state")));
    }
    return states;
  }

  void read_variable() {
    const Mention name = read_variable_name();
    std::vector<std::string> states;
    std::vector<Property> properties;
    for (Token token = lexer_.next(); !token.is('}'); token = lexer_.next()) {
      if (token.is("type") && states.empty()) {
        states = read_states(name);
      } else if (token.is("property")) {
        properties.push_back(read_property());
      } else if (!token.is(';')) {
        lexer_.unexpected(token, states.empty() ? "'type', 'property' or '}'" : "'property' or '}'");
      }
    }
    note_name(name.name);
    for (const std::string& state : states) note_name(state);
    builder_.declare(name, std::move(states), properties);
  }

  void read_entries() {
    entries_.clear();
    Token token = lexer_.next();
    for (; token.kind == Token::Kind::word; token = lexer_.next())
      entries_.push_back(source_.number(token.text, "a probability"));
    if (!token.is(';')) lexer_.unexpected(token, "a probability or ';'");
  }

  void read_names() {
    names_.clear();
    Token token = lexer_.next();
    for (; token.is_name(); token = lexer_.next()) names_.push_back(trimmed(token.text));
    if (!token.is(')')) lexer_.unexpected(token, "a name or ')'");
  }

  // The same by the declared names, which `knows` tells for each position. False, and nothing is read, if
  // they do not fit.
  template <class Knows>
  bool read_loose_names(std::string_view marks, const Knows& knows) {
    if (!has_loose_names_) return false;
    names_.clear();
    std::string_view rest = lexer_.rest();
    const auto knows_next = [&](std::string_view name) { return knows(names_.size(), name); };
    while (const auto taken = take_known_name(rest, marks, longest_name_, knows_next)) {
      names_.push_back(taken->first);
      if (taken->second != ')') continue;
      lexer_.rest() = rest;
      return true;
    }
    return false;
  }

  // A block that comes before its variables is read again at the end.
  void read_probability(bool last_chance) {
    const std::string_view block = lexer_.rest();
    if (!lexer_.next().is('(')) {
      lexer_.rest() = block;
      return ignored_.report(block.data(), kFreeText);
    }
    if (!read_loose_names(
            "|,)", [&](std::size_t /*position*/, std::string_view name) { return builder_.knows(name); }))
      read_names();
    if (names_.empty()) source_.fail(block.data(), "this probability block names no variable");
    lexer_.expect('{');
    if (!last_chance &&
        !std::ranges::all_of(names_, [&](std::string_view name) { return builder_.knows(name); })) {
      postponed_.push_back(block);
      for (Token token = lexer_.next(); !token.is('}') && !token.is_end(); token = lexer_.next()) {
        if (token.is("property")) read_property(true);
      }
      return;
    }
    std::vector<VariableId> family;
    for (const std::string_view name : names_)
      family.push_back(builder_.require({std::string(name), name.data()}));
    builder_.open_table(family.front(), {family.begin() + 1, family.end()}, names_.front().data());
    for (Token token = lexer_.next(); !token.is('}'); token = lexer_.next())
      read_table_line(token, family.front());
    builder_.close_table();
  }

  void read_table_line(const Token& first, VariableId child) {
    if (first.is('(')) {
      const std::vector<VariableId>& parents = builder_.variable(child).parents;
      const auto is_state = [&](std::size_t position, std::string_view name) {
        return position < parents.size() && builder_.has_state(parents[position], name);
      };
      if (!read_loose_names(",)", is_state)) read_names();
      read_entries();
      builder_.set_row(names_, entries_, first.at());
    } else if (first.is("table")) {
      read_entries();
      builder_.set_entries(std::move(entries_), EntryOrder::child_slowest, first.at());
    } else if (first.is("default")) {
      read_entries();
      builder_.set_default(std::move(entries_), first.at());
    } else if (first.is("property")) {
      builder_.check_table_property(read_property(true));
    } else if (!first.is(';')) {
      lexer_.unexpected(first, "a row, 'table', 'default' or '}'");
    }
  }

  const Source& source_;
  Lexer lexer_;
  NetworkBuilder builder_;
  Ignored ignored_;
  bool has_loose_names_ = false;  // some name is more than one token
  std::size_t longest_name_ = 0;
  std::vector<std::string_view> postponed_;
  std::vector<std::string_view> names_;
  std::vector<Rational> entries_;
};

}  // namespace
}  // namespace bayes

Parsed read_bif(Source& source) { return bayes::BifReader(source).read(); }

}  // namespace sdpn
