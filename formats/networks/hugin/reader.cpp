#include <fmt/format.h>

#include "formats/io/strings.hpp"
#include "formats/networks/kit/lexer.hpp"
#include "formats/networks/kit/network_builder.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace bayes {
namespace {

std::string text_of(const Token& token) {
  std::string text;
  for (std::size_t i = 0; i < token.text.size(); ++i) {
    const bool escaped =
        token.text[i] == '\\' && i + 1 < token.text.size() && has("\"\\", token.text.substr(i + 1, 1));
    text += token.text[escaped ? ++i : i];
  }
  return text;
}

class HuginReader {
 public:
  explicit HuginReader(const Source& source)
      : source_(source), lexer_(source, {";(){}=|", ",", true}), builder_(source) {}

  Parsed read() && {
    for (Token token = lexer_.next(); !token.is_end(); token = lexer_.next()) {
      if (token.is("discrete")) token = lexer_.next();
      if (token.is("net")) {
        for_each_attribute([&](const Token& key) { read_net_attribute(key); });
      } else if (token.is("node")) {
        read_node();
      } else if (token.is("potential")) {
        read_potential();
      } else if (token.is("continuous") || token.is("decision") || token.is("utility") ||
                 token.is("function") || token.is("class") || token.is("instance")) {
        source_.fail(token.at(), fmt::format("{} nodes are not supported, only discrete chance nodes",
                                             quote(token.text)));
      } else {
        lexer_.unexpected(token, "'net', 'node' or 'potential'");
      }
    }
    return std::move(builder_).finish(RowSums::any);
  }

 private:
  // `{ key = value; ... }`. The visitor finds the value, without its brackets, in values_.
  template <class Visit>
  void for_each_attribute(const Visit& visit) {
    lexer_.expect('{');
    for (Token key = lexer_.next(); !key.is('}'); key = lexer_.next()) {
      if (key.kind != Token::Kind::word) lexer_.unexpected(key, "an attribute or '}'");
      lexer_.expect('=');
      values_.clear();
      for (Token token = lexer_.next(); !token.is(';'); token = lexer_.next()) {
        if (token.is_end() || token.is('}') || (token.is('=') && !key.is("model_data")))
          lexer_.unexpected(token, "';'");
        if (token.is_name()) values_.push_back(token);
      }
      visit(key);
    }
  }

  [[nodiscard]] Property property(const Token& key) const {
    return {fmt::format("{} = {}", key.text, values_.empty() ? "" : text_of(values_.front())), key.at()};
  }

  static bool is_ours(const Token& key) { return lowered(key.text).starts_with("sdpn_"); }

  void read_net_attribute(const Token& key) {
    if (key.is("name") && !values_.empty()) builder_.name_network(text_of(values_.front()));
    if (is_ours(key)) builder_.add_network_property(property(key));
  }

  void read_node() {
    const Token name = lexer_.expect_name("a node's name");
    std::vector<std::string> states;
    std::vector<Property> properties;
    for_each_attribute([&](const Token& key) {
      if (key.is("states")) {
        states.clear();
        for (const Token& state : values_) states.emplace_back(trimmed(text_of(state)));
      } else if (is_ours(key) || (key.is("label") && !values_.empty() && !values_.front().text.empty())) {
        properties.push_back(property(key));
      } else if (key.is("position") && values_.size() == 2) {
        properties.push_back(
            {fmt::format("position = ({}, {})", values_[0].text, values_[1].text), key.at()});
      }
    });
    // Hugin allows states without names.
    for (std::size_t index = 0; index < states.size(); ++index) {
      if (states[index].empty()) states[index] = std::to_string(index);
    }
    builder_.declare({text_of(name), name.at()}, std::move(states), properties);
  }

  void read_potential() {
    lexer_.expect('(');
    const Token child = lexer_.expect_name("a node's name");
    std::vector<VariableId> parents;
    Token token = lexer_.next();
    if (token.is('|')) {
      for (token = lexer_.next(); token.is_name(); token = lexer_.next())
        parents.push_back(builder_.require({text_of(token), token.at()}));
    }
    if (!token.is(')')) lexer_.unexpected(token, "'|' or ')'");
    builder_.open_table(builder_.require({text_of(child), child.at()}), std::move(parents), child.at());
    for_each_attribute([&](const Token& key) {
      if (key.is("model_data") && !values_.empty())
        source_.fail(key.at(),
                     "tables given by expressions (model_data) are not supported; let Hugin generate them, "
                     "and remove the model");
      if (!key.is("data")) return;
      std::vector<Rational> entries;
      entries.reserve(values_.size());
      for (const Token& value : values_) entries.push_back(source_.number(value.text, "a probability"));
      builder_.set_entries(std::move(entries), EntryOrder::child_fastest, key.at());
    });
    builder_.close_table();
  }

  const Source& source_;
  Lexer lexer_;
  NetworkBuilder builder_;
  std::vector<Token> values_;
};

}  // namespace
}  // namespace bayes

Parsed read_hugin(Source& source) { return bayes::HuginReader(source).read(); }

}  // namespace sdpn
