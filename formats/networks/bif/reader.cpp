#include <fmt/format.h>

#include "formats/io/strings.hpp"
#include "formats/networks/kit/lexer.hpp"
#include "formats/networks/kit/network_builder.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace bayes {
namespace {

class BifReader {
 public:
  explicit BifReader(const Source& source)
      : source_(source), lexer_(source, {";(){}", ",|", false}), builder_(source) {}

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
        if (token.is("property") && in_network) builder_.add_network_property(read_property());
        in_network = in_network && !token.is('}');
        continue;  // free text may stand between blocks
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
    for (; token.is_name(); token = lexer_.next()) put(name, name.empty() ? "" : " ", token.text);
    if (!token.is('{')) lexer_.unexpected(token, "'{'");
    builder_.name_network(std::move(name));
  }

  // Raw text up to a semicolon. Where that is missing, the next line's keyword or brace ends it.
  Property read_property() {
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
        end = static_cast<std::size_t>(word.data() - rest.data()) - 1;
      }
    }
    std::string_view text = trimmed(rest.substr(0, end));
    rest.remove_prefix(std::min(rest.size(), end + 1));
    if (text.starts_with('"') && text.find('"', 1) == text.size() - 1)
      text = trimmed(text.substr(1, text.size() - 2));
    return {std::string(text), text.data()};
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
    std::vector<std::string> states;
    for (token = lexer_.next(); token.is_name(); token = lexer_.next()) states.push_back(mention(token).name);
    if (!token.is('}')) lexer_.unexpected(token, "a state or '}'");
    if (declared != "discrete" && declared != fmt::format("discrete[{}]", states.size())) {
      source_.fail(at, fmt::format("{} is declared as {}, and lists {}", quote(variable.name),
                                   quote(declared), counted(states.size(), "state")));
    }
    return states;
  }

  void read_variable() {
    const Mention name = mention(lexer_.expect_name("a variable's name"));
    lexer_.expect('{');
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

  // A block that comes before its variables is read again at the end.
  void read_probability(bool last_chance) {
    const std::string_view block = lexer_.rest();
    if (!lexer_.next().is('(')) {
      lexer_.rest() = block;  // the word in free text; a variable that is left without a table is reported
      return;
    }
    read_names();
    if (names_.empty()) source_.fail(block.data(), "this probability block names no variable");
    lexer_.expect('{');
    if (!last_chance &&
        !std::ranges::all_of(names_, [&](std::string_view name) { return builder_.knows(name); })) {
      postponed_.push_back(block);
      for (Token token = lexer_.next(); !token.is('}') && !token.is_end(); token = lexer_.next()) {
        if (token.is("property")) read_property();
      }
      return;
    }
    std::vector<VariableId> family;
    for (const std::string_view name : names_)
      family.push_back(builder_.require({std::string(name), name.data()}));
    builder_.open_table(family.front(), {family.begin() + 1, family.end()}, names_.front().data());
    for (Token token = lexer_.next(); !token.is('}'); token = lexer_.next()) read_table_line(token);
    builder_.close_table();
  }

  void read_table_line(const Token& first) {
    if (first.is('(')) {
      read_names();
      read_entries();
      builder_.set_row(names_, entries_, first.at());
    } else if (first.is("table")) {
      read_entries();
      builder_.set_entries(std::move(entries_), EntryOrder::child_slowest, first.at());
    } else if (first.is("default")) {
      read_entries();
      builder_.set_default(std::move(entries_), first.at());
    } else if (first.is("property")) {
      const Property property = read_property();
      if (property.name.starts_with("function")) {
        source_.fail(
            first.at(),
            fmt::format(
                "tables given by a function ({}), such as noisy-max, are not supported; write out every row",
                quote(property.name)));
      }
    } else if (!first.is(';')) {
      lexer_.unexpected(first, "a row, 'table', 'default' or '}'");
    }
  }

  const Source& source_;
  Lexer lexer_;
  NetworkBuilder builder_;
  std::vector<std::string_view> postponed_;
  std::vector<std::string_view> names_;
  std::vector<Rational> entries_;
};

}  // namespace
}  // namespace bayes

Parsed read_bif(Source& source) { return bayes::BifReader(source).read(); }

}  // namespace sdpn
