#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/source.hpp"

// Our lines in the comments of DIMACS and SMT-LIB, such as `sdpn_threshold = 5/2`.
namespace sdpn {

class CommentFields {
 public:
  /// Takes the text behind the comment's mark, and ignores one that is not ours.
  void read(const Source& source, std::string_view comment);
  /// Symbols in comments replace those that the formula has.
  void apply_to(Cnf& formula, const Source& source) const;

 private:
  std::optional<Rational> threshold_;
  std::vector<std::pair<Symbol, const char*>> symbols_;
};

std::string version_comment(std::string_view mark);
/// Nothing for a formula with the default threshold and no symbols.
std::string comments_for(const Cnf& formula, std::span<const Symbol> symbols, std::string_view mark);

}  // namespace sdpn
