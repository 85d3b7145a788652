#pragma once

#include <string_view>

#include "formats/io/comment_fields.hpp"

// Our comments in DIMACS and SMT-LIB, with the checks that keep a damaged one from being passed over.
namespace sdpn {

class OwnComments {
 public:
  /// Takes the text behind the comment's mark. Refuses a field without its `=`, and a second threshold.
  void read(const Source& source, std::string_view comment);
  /// Refuses two symbols of one name, or on one variable.
  void apply_to(Cnf& formula, const Source& source) const;

  /// Null if there is none.
  [[nodiscard]] const char* threshold_at() const { return threshold_at_; }
  [[nodiscard]] const char* first_symbol_at() const { return first_symbol_at_; }

 private:
  CommentFields fields_;
  const char* threshold_at_ = nullptr;
  const char* first_symbol_at_ = nullptr;
};

}  // namespace sdpn
