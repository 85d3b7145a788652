#include "formats/logic/smtlib/expressions.hpp"

#include <algorithm>
#include <cstddef>

#include "formats/io/strings.hpp"

namespace sdpn::smtlib {
namespace {

// In a string, two quotes stand for one.
std::size_t atom_length(const Source& source, std::string_view text) {
  const char first = text.front();
  if (first != '|' && first != '"') {
    // find_first_of() would call memchr for each character.
    const auto ends_atom = [](char c) {
      return is_space(c) || c == '(' || c == ')' || c == ';' || c == '|' || c == '"';
    };
    return static_cast<std::size_t>(std::ranges::find_if(text, ends_atom) - text.begin());
  }
  std::size_t end = 0;
  do {
    end = text.find(first, end + 1);
    if (end == std::string_view::npos)
      source.fail(text.data(), first == '|' ? "this symbol is never closed" : "this string is never closed");
  } while (first == '"' && text.substr(++end).starts_with('"'));
  return first == '"' ? end : end + 1;
}

}  // namespace

Expressions::Expressions(const Source& source) {
  struct Open {
    const char* at;
    std::size_t first_member;  // in top_level_, which holds the members of open lists too
  };
  std::vector<Open> open;
  const auto add = [&](std::string_view text, std::size_t first_member) {
    source.budget().check_at(texts_.size());
    members_.add_row(std::span(top_level_).subspan(first_member));
    top_level_.resize(first_member);
    top_level_.push_back(count_of(texts_));
    texts_.push_back(text);
  };
  for (std::string_view rest = source.text(); !rest.empty();) {
    std::size_t length = 1;
    if (rest.front() == ';') {
      length = std::min(rest.size(), rest.find('\n'));
      comments_.push_back(rest.substr(1, length - 1));
    } else if (rest.front() == '(') {
      open.push_back({rest.data(), top_level_.size()});
    } else if (rest.front() == ')') {
      if (open.empty()) source.fail(rest.data(), "this ')' closes nothing");
      add({open.back().at, rest.data() + 1}, open.back().first_member);
      open.pop_back();
    } else if (!is_space(rest.front())) {
      length = atom_length(source, rest);
      add(rest.substr(0, length), top_level_.size());
    }
    rest.remove_prefix(length);
  }
  if (!open.empty()) source.fail(open.front().at, "this '(' is never closed; is the file cut short?");
}

std::string_view Expressions::symbol(Expression expression) const {
  const std::string_view whole = text(expression);
  if (is_list(expression)) return {};
  return whole.front() == '|' ? whole.substr(1, whole.size() - 2) : whole;
}

std::string_view Expressions::head(Expression expression) const {
  return members(expression).empty() ? std::string_view() : symbol(members(expression).front());
}

Expression Expressions::first_within(Expression expression) const {
  while (!members(expression).empty()) expression = members(expression).front();
  return expression;
}

}  // namespace sdpn::smtlib
