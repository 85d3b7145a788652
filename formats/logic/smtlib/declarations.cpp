#include "formats/logic/smtlib/declarations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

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

std::string_view remedy_for(std::string_view command) {
  if (command == "assert-soft" || command == "maximize" || command == "minimize")
    return "; the question is whether all assertions can hold, so assert a bound in its place";
  if (command == "pop" || command.starts_with("reset"))
    return " before check-sat; remove it together with what it takes back";
  return ", only constants, definitions and assertions over Booleans and bit-vectors";
}

}  // namespace

Declarations declarations_of(const Source& source, const Expressions& script, const Commands& commands) {
  check_sizes(source, script);
  Declarations result = {commands.statements, {}, {}, commands.assumptions, std::string(commands.logic)};
  for (const Expression command : commands.statements) {
    const std::string_view name = script.head(command);
    const char* at = script.text(command).data();
    const auto members = script.members(command);
    if (!contains(kKept, name))
      source.fail(at, fmt::format("the command {} is not supported{}", quote(name), remedy_for(name)));
    if (members.size() < 2) source.fail(at, fmt::format("the command {} lacks its arguments", quote(name)));
    if (name == "assert") result.assertions.push_back(command);
    if (name == "declare-fun" && members.size() > 2 && !script.members(members[2]).empty())
      source.fail(at, "uninterpreted functions are not supported, only Booleans and bit-vectors");
    if (name.starts_with("declare-")) result.constants.push_back(members[1]);
  }
  return result;
}

}  // namespace sdpn::smtlib
