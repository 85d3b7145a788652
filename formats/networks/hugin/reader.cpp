#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/ignored.hpp"
#include "formats/networks/kit/lexer.hpp"
#include "formats/networks/kit/network_builder.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

// Hugin's .net is a list of blocks with `key = value;` attributes. The brackets in a value add nothing, so
// each value is read as a flat list.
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
      : source_(source), lexer_(source, {";(){}=|", ",", true}), builder_(source), ignored_(source) {}

  Parsed read() && {
    Token token = lexer_.next();
    if (token.is("class")) {
      read_class();
      token = lexer_.next();
      if (token.is("class")) refuse_objects(token);
      if (!token.is_end()) lexer_.unexpected(token, "nothing after the class");
    }
    for (; !token.is_end(); token = lexer_.next()) read_block(token);
    return std::move(builder_).finish(RowSums::any);
  }

 private:
  [[noreturn]] void refuse_objects(const Token& token) const {
    source_.fail(token.at(),
                 "object-oriented networks with instances or several classes are not supported; let Hugin "
                 "create the runtime domain, and save that as a .net file");
  }

  // A class without instances is a plain network, whose attributes stand among its blocks.
  void read_class() {
    builder_.name_network(text_of(lexer_.expect_name("the name of the class")));
    lexer_.expect('{');
    for (Token token = lexer_.next(); !token.is('}'); token = lexer_.next()) {
      const std::string_view here = lexer_.rest();
      const bool is_attribute = lexer_.next().is('=');
      lexer_.rest() = here;
      if (!is_attribute) {
        read_block(token);
        continue;
      }
      read_value(token);
      // They say which nodes another class would see.
      if (!token.is("inputs") && !token.is("outputs")) read_net_attribute(token);
    }
  }

  void read_block(Token token) {
    if (token.is("discrete")) token = lexer_.next();
    if (token.is("net")) {
      for_each_attribute([&](const Token& key) { read_net_attribute(key); });
    } else if (token.is("node")) {
      read_node(NodeKind::chance);
    } else if (token.is("decision") || token.is("utility")) {
      read_node(token.is("decision") ? NodeKind::decision : NodeKind::utility);
    } else if (token.is("potential")) {
      read_potential();
    } else if (token.is("class") || token.is("instance")) {
      refuse_objects(token);
    } else if (is_one_of(token.text, {"continuous", "function", "temporal"})) {
      source_.fail(
          token.at(),
          fmt::format("{} nodes are not supported, only discrete chance nodes, decisions and utilities",
                      quote(token.text)));
    } else {
      lexer_.unexpected(token, "'net', 'node', 'decision', 'utility' or 'potential'");
    }
  }

  // `= value;` after a key. The value, without its brackets, goes into values_.
  void read_value(const Token& key) {
    if (key.kind != Token::Kind::word) lexer_.unexpected(key, "an attribute or '}'");
    lexer_.expect('=');
    values_.clear();
    for (Token token = lexer_.next(); !token.is(';'); token = lexer_.next()) {
      const bool is_in_expressions_only = token.is('=') || token.is('|') || token.is('{');
      if (token.is_end() || token.is('}') || (is_in_expressions_only && !key.is("model_data")))
        lexer_.unexpected(token, "';'");
      if (token.is_name()) values_.push_back(token);
    }
    if (is_own_key(key.text) && values_.size() != 1)
      source_.fail(key.at(),
                   fmt::format("{} takes one value, in quotes if it has several words", quote(key.text)));
  }

  template <class Visit>
  void for_each_attribute(const Visit& visit) {
    lexer_.expect('{');
    for (Token key = lexer_.next(); !key.is('}'); key = lexer_.next()) {
      read_value(key);
      visit(key);
    }
  }

  // The language leaves attributes with one string to applications, and Hugin gives them no meaning. Some
  // applications keep their question there.
  [[nodiscard]] bool is_annotation(const Token& key) const {
    if (key.text.starts_with("HR")) return true;
    if (values_.size() != 1 || values_.front().kind != Token::Kind::quoted) return false;
    return !is_one_of(key.text, {"evidence", "observed", "finding", "ismapvariable"}) ||
           values_.front().text.empty() || parse_boolean(values_.front().text) == false;
  }

  void pass_over(const Token& key, NameList idle, std::string_view owner) {
    if (!is_one_of(key.text, idle) && !is_annotation(key))
      ignored_.report(key.at(), fmt::format("the attribute {} of {}", quote(key.text), owner));
  }

  [[nodiscard]] Property property(const Token& key) const {
    return {fmt::format("{} = {}", key.text, values_.empty() ? "" : text_of(values_.front())), key.at()};
  }

  void read_net_attribute(const Token& key) {
    if (key.is("name")) {
      if (!values_.empty()) builder_.name_network(text_of(values_.front()));
    } else if (is_own_key(key.text)) {
      builder_.add_network_property(property(key));
    } else {
      pass_over(key, {"node_size"}, "the network");
    }
  }

  void read_node(NodeKind kind) {
    const Token name = lexer_.expect_name("a node's name");
    std::vector<std::string> states;
    std::vector<Property> properties;
    for_each_attribute([&](const Token& key) {
      if (key.is("states")) {
        if (!states.empty()) source_.fail(key.at(), "this node has a second list of states");
        for (const Token& state : values_) states.emplace_back(trimmed(text_of(state)));
      } else if (is_own_key(key.text) ||
                 (key.is("label") && !values_.empty() && !values_.front().text.empty())) {
        properties.push_back(property(key));
      } else if (key.is("position") && values_.size() == 2) {
        properties.push_back(
            {fmt::format("position = ({}, {})", values_[0].text, values_[1].text), key.at()});
      } else {
        // The numbers behind states count only in expressions, which are refused.
        pass_over(key, {"label", "position", "subtype", "state_values"}, "a node");
      }
    });
    // Hugin allows states without names.
    for (std::size_t index = 0; index < states.size(); ++index) {
      if (states[index].empty()) states[index] = std::to_string(index);
    }
    builder_.declare({text_of(name), name.at()}, std::move(states), properties, kind);
  }

  // Experience and fading serve learning.
  void check_potential_attribute(const Token& key) const {
    if (is_own_key(key.text)) builder_.check_table_property(property(key));
    if (is_one_of(key.text, {"experience", "fading", "model_nodes", "model_data", "samples_per_interval"}) ||
        is_annotation(key))
      return;
    source_.fail(key.at(), fmt::format("the attribute {} of a potential is not understood, and could change "
                                       "its table; correct or remove it",
                                       quote(key.text)));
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
    const VariableId id = builder_.require({text_of(child), child.at()});
    builder_.open_table(id, std::move(parents), child.at());
    for_each_attribute([&](const Token& key) {
      // A decision's table is only the rule that Hugin starts its search from.
      if (builder_.kind(id) == NodeKind::decision && (key.is("data") || key.is("model_data"))) return;
      if (key.is("model_data") && !values_.empty())
        source_.fail(key.at(),
                     "tables given by expressions (model_data) are not supported; let Hugin generate them, "
                     "and remove the model");
      if (!key.is("data")) return check_potential_attribute(key);
      std::vector<Rational> entries;
      entries.reserve(values_.size());
      for (const Token& value : values_)
        entries.push_back(source_.number(value.text, builder_.entry_noun(id)));
      builder_.set_entries(std::move(entries), EntryOrder::child_fastest, key.at());
    });
    builder_.close_table();
  }

  const Source& source_;
  Lexer lexer_;
  NetworkBuilder builder_;
  Ignored ignored_;
  std::vector<Token> values_;
};

}  // namespace
}  // namespace bayes

Parsed read_hugin(Source& source) { return bayes::HuginReader(source).read(); }

}  // namespace sdpn
