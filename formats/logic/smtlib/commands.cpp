#include "formats/logic/smtlib/commands.hpp"

#include <fmt/format.h>

#include <array>

#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::smtlib {
namespace {

constexpr std::array<std::string_view, 6> kKept = {"declare-const", "declare-fun", "define-fun",
                                                   "define-const",  "define-sort", "assert"};
// z3 recurses on sorts and in some rewrites, and the scripts of real tools stay far below this.
constexpr std::uint32_t kMostNesting = 100'000;

// z3 would allocate on the word of an index such as that in (_ BitVec 4000000000).
void check_sizes(const Source& source, const Expressions& script) {
  std::vector<std::uint32_t> depth(script.size());
  for (Expression list = 0; list < script.size(); ++list) {
    const auto members = script.members(list);
    for (const Expression member : members) depth[list] = std::max(depth[list], depth[member] + 1);
    if (depth[list] > kMostNesting)
      source.fail(script.text(list).data(), fmt::format("terms may nest at most {} deep", kMostNesting));
    if (script.head(list) != "_" || members.size() < 3) continue;
    for (const Expression index : members.subspan(2)) {
      if (is_digit(script.text(index).front()))
        static_cast<void>(source.count(script.text(index), "a width or index", kMostBits));
    }
  }
}

}  // namespace

Declarations declarations_of(const Source& source, const Expressions& script) {
  check_sizes(source, script);
  Declarations result;
  bool has_asked = false;
  for (const Expression command : script.top_level()) {
    const std::string_view name = script.head(command);
    const std::string_view text = script.text(command);
    const auto members = script.members(command);
    if (name == "exit") break;
    if (name == "set-logic" && members.size() == 2) result.logic = script.symbol(members[1]);
    if (name.starts_with("set-") || name.starts_with("get-") || name == "echo") continue;
    if (has_asked && name != "pop")
      source.fail(text.data(),
                  "the script goes on after check-sat; only scripts that ask one question are supported");
    has_asked = has_asked || name == "check-sat";
    if (has_asked || name == "push") continue;
    if (!contains(kKept, name) || members.size() < 2) {
      source.fail(text.data(), name.empty() ? "expected a command, found " + quote(text)
                                            : fmt::format("the command {} is not supported", quote(name)));
    }
    result.commands.push_back(command);
    if (name == "assert") result.assertions.push_back(command);
    if (name == "declare-fun" && members.size() > 2 && !script.members(members[2]).empty()) {
      source.fail(text.data(), "uninterpreted functions are not supported, only Booleans and bit-vectors");
    }
    if (name.starts_with("declare-")) result.constants.push_back(members[1]);
  }
  return result;
}

std::string text_of_only(const Source& source, const Expressions& script,
                         std::span<const Expression> commands) {
  std::string result(source.text());
  std::ranges::replace_if(
      result, [](char c) { return c != '\n'; }, ' ');
  for (const Expression command : commands) {
    const std::string_view text = script.text(command);
    std::ranges::copy(text, result.begin() + static_cast<std::ptrdiff_t>(source.offset_of(text.data())));
  }
  return result;
}

}  // namespace sdpn::smtlib
