#pragma once

#include <algorithm>
#include <initializer_list>
#include <set>
#include <string>
#include <string_view>

#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"

// A reader understands what it meets, knows that it cannot change a value, or says that it ignored it.
namespace sdpn {

using NameList = std::initializer_list<std::string_view>;

/// In any letter case.
inline bool is_one_of(std::string_view name, NameList names) {
  return std::ranges::any_of(names, [&](std::string_view each) { return equal_ignoring_case(name, each); });
}

/// Warns of each kind of unknown thing once, where it first stands.
class Ignored {
 public:
  explicit Ignored(const Source& source) : source_(source) {}

  /// `what` is the subject of a sentence, such as "the attribute 'x' of a node".
  void report(const char* at, const std::string& what);

 private:
  const Source& source_;
  std::set<std::string> reported_;
};

}  // namespace sdpn
