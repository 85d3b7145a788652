#include "formats/logic/smtlib/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::smtlib {
namespace {

// They print something about the one question.
constexpr auto kRequests = std::to_array<std::string_view>(
    {"echo", "eval", "labels", "get-assertions", "get-assignment", "get-info", "get-model", "get-objectives",
     "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core", "get-value"});
// Once the question is asked, they change nothing.
constexpr auto kClearing = std::to_array<std::string_view>({"pop", "reset", "reset-assertions"});
// How the names start of the standard's options, and of the solvers' options for search, limits and output.
constexpr auto kHarmlessOptions = std::to_array<std::string_view>({"auto-config",
                                                                   "bitblast",
                                                                   "bv-print",
                                                                   "bv-s",
                                                                   "check-",
                                                                   "diagnostic-output",
                                                                   "dump-",
                                                                   "expand-definitions",
                                                                   "global-decl",
                                                                   "incremental",
                                                                   "interactive",
                                                                   "memory",
                                                                   "model",
                                                                   "nlsat.",
                                                                   "opt.",
                                                                   "parallel.",
                                                                   "pp.",
                                                                   "print-",
                                                                   "produce-",
                                                                   "proof",
                                                                   "random-seed",
                                                                   "regular-output",
                                                                   "reproducible-resource",
                                                                   "rewriter.",
                                                                   "rlimit",
                                                                   "sat.",
                                                                   "seed",
                                                                   "sls.",
                                                                   "smt.",
                                                                   "smtlib2-compliant",
                                                                   "stat",
                                                                   "tactic.",
                                                                   "timeout",
                                                                   "tlimit",
                                                                   "unsat-core",
                                                                   "verbos",
                                                                   "well-sorted"});

void check_option(const Source& source, const Expressions& script, Expression command) {
  const auto members = script.members(command);
  const char* at = script.text(command).data();
  if (members.size() < 2) source.fail(at, "set-option needs the name of an option");
  std::string name = lowered(script.text(members[1]).substr(1));
  std::ranges::replace(name, '_', '-');
  if (name.ends_with("hi-div0") || name == "bv-div-zero-const") {
    if (script.text(members.back()) != "true")
      source.fail(at,
                  "this option leaves division by zero open, and only the standard's division is supported; "
                  "remove it");
  } else if (std::ranges::none_of(kHarmlessOptions,
                                  [&](std::string_view start) { return name.starts_with(start); })) {
    source.warn(at,
                fmt::format("the option {} is not known, and is ignored", quote(script.text(members[1]))));
  }
}

// Whether the command cannot change the question, wherever it stands.
bool is_harmless(const Source& source, const Expressions& script, Expression command) {
  const std::string_view name = script.head(command);
  const auto members = script.members(command);
  const char* at = script.text(command).data();
  if (name == "set-option") {
    check_option(source, script, command);
  } else if (name == "set-info") {
    if (members.size() > 1 && script.text(members[1]).starts_with(":sdpn"))
      source.warn(at, "this is ignored: sdpn's fields stand in comments, such as '; sdpn_threshold = 5'");
  } else if (name == "set-logic") {
    if (members.size() != 2) source.fail(at, "set-logic takes the name of one logic");
  } else if (name.starts_with("get-") && !contains(kRequests, name)) {
    source.warn(at,
                fmt::format("{} is ignored; the question is whether the assertions can hold", quote(name)));
  } else {
    return name == "push" || contains(kRequests, name);
  }
  return true;
}

// z3 takes assumptions also as arguments of check-sat. A tactic only says how to search.
std::vector<Expression> assumptions_of(const Source& source, const Expressions& script, Expression check) {
  const auto arguments = script.members(check).subspan(1);
  if (script.head(check) == "check-sat") return to_vector(arguments);
  if (script.head(check) == "check-sat-using") return {};
  if (arguments.size() != 1 || !script.is_list(arguments[0]))
    source.fail(script.text(check).data(), "check-sat-assuming takes one list of assumptions");
  return to_vector(script.members(arguments[0]));
}

}  // namespace

Commands commands_of(const Source& source, const Expressions& script) {
  Commands result;
  bool has_exited = false;
  for (const Expression command : script.top_level()) {
    const std::string_view name = script.head(command);
    const std::string_view text = script.text(command);
    if (name.empty() && !has_exited) source.fail(text.data(), "expected a command, found " + quote(text));
    if (name == "exit") {
      has_exited = true;
    } else if (has_exited) {
      source.warn(text.data(), "this and all that follows stands after exit, and is ignored");
      break;
    } else if (is_harmless(source, script, command) || (result.check && contains(kClearing, name))) {
      result.harmless.push_back(command);
      if (name == "set-logic") result.logic = script.symbol(script.members(command)[1]);
    } else if (result.check) {
      source.fail(text.data(),
                  "the script goes on after check-sat; only scripts that ask one question are supported, so "
                  "give each a file");
    } else if (name == "check-sat" || name == "check-sat-assuming" || name == "check-sat-using") {
      result.check = command;
      result.assumptions = assumptions_of(source, script, command);
    } else {
      result.statements.push_back(command);
    }
  }
  return result;
}

}  // namespace sdpn::smtlib
