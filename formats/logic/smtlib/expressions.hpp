#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "formats/io/source.hpp"
#include "libsdpn/support/lists.hpp"

// SMT-LIB's syntax, without its meaning, parsed without recursion.
namespace sdpn::smtlib {

using Expression = std::uint32_t;

/// The S-expressions of a script, or of a solver's answer. A list has a larger index than its members.
class Expressions {
 public:
  explicit Expressions(const Source& source);

  [[nodiscard]] const std::vector<Expression>& top_level() const { return top_level_; }
  /// Without their semicolons.
  [[nodiscard]] const std::vector<std::string_view>& comments() const { return comments_; }
  [[nodiscard]] std::uint32_t size() const { return members_.size(); }

  /// As it stands in the source.
  [[nodiscard]] std::string_view text(Expression expression) const { return texts_[expression]; }
  [[nodiscard]] bool is_list(Expression expression) const { return texts_[expression].front() == '('; }
  [[nodiscard]] std::span<const Expression> members(Expression expression) const {
    return members_[expression];
  }
  /// Without bars; empty for a list.
  [[nodiscard]] std::string_view symbol(Expression expression) const;
  /// The symbol that a list starts with, or nothing.
  [[nodiscard]] std::string_view head(Expression expression) const;
  /// The expression and all that it contains are those from this index up to its own.
  [[nodiscard]] Expression first_within(Expression expression) const;

 private:
  std::vector<std::string_view> texts_;
  Rows<Expression> members_;
  std::vector<Expression> top_level_;
  std::vector<std::string_view> comments_;
};

}  // namespace sdpn::smtlib
