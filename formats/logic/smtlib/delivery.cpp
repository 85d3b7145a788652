#include "formats/logic/smtlib/delivery.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>
#include <unordered_set>
#include <variant>

#include "formats/io/strings.hpp"
#include "formats/logic/smtlib/commands.hpp"
#include "formats/logic/smtlib/vocabulary.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::smtlib {
namespace {

using Fault = std::optional<std::string>;

// A standard logic's name lists its theories in a fixed order, arithmetic last.
bool logic_admits(std::string_view logic, const Instance& instance) {
  if (logic.empty() || logic == "ALL") return true;
  if (logic.starts_with("QF_")) logic.remove_prefix(3);
  if (logic.empty()) return false;
  for (const std::string_view theory : {"AX", "A", "UF", "BV", "FP", "DT"}) {
    if (logic.starts_with(theory)) logic.remove_prefix(theory.size());
  }
  const auto* problem = std::get_if<SmtProblem>(&instance);
  if (problem == nullptr) {
    constexpr auto kArithmetic =
        std::to_array<std::string_view>({"", "IDL", "RDL", "LIA", "LRA", "LIRA", "NIA", "NRA", "NIRA"});
    return contains(kArithmetic, logic);
  }
  const SmtScript& script = problem->script();
  const bool has_integers =
      std::ranges::any_of(script.policy, [&](Term term) { return script.terms.sort(term) == Sort::integer; });
  const bool fits_degree = logic.starts_with('N') || (logic.starts_with('L') && script.terms.is_linear());
  return fits_degree && (logic.substr(1) == "IRA" || (logic.substr(1) == "RA" && !has_integers));
}

Fault command_fault(const Expressions& script, const Commands& commands, Expression command) {
  constexpr auto kOptionsOfOutput = std::to_array<std::string_view>(
      {":print-success", ":produce-proofs", ":produce-unsat-cores", ":random-seed", ":verbosity"});
  const std::string_view name = script.head(command);
  const auto members = script.members(command);
  const bool is_early = command < commands.check.value();
  const bool is_late = !commands.statements.empty() && commands.statements.front() < command;
  if ((name == "set-logic" || name == "set-option") && is_late)
    return fmt::format("{} comes after the first declaration", name);
  if ((name == "get-value" || name == "get-model") && is_early)
    return fmt::format("{} comes before check-sat", name);
  const bool steers = name == "set-option" && !contains(kOptionsOfOutput, script.text(members[1])) &&
                      (script.text(members[1]) != ":produce-models" || script.text(members.back()) != "true");
  const bool clears = name == "push" || name == "pop" || name.starts_with("reset");
  if (steers || clears || name == "echo" || name == "eval")
    return quote(script.text(command)) + " can change what a solver prints";
  return std::nullopt;
}

// lift gives a constant that the model leaves out a default, so a script asks for all of a witness or
// nothing.
Fault request_fault(const Expressions& script, const Commands& commands, bool encodes_net) {
  std::unordered_set<std::string_view> declared;
  for (const Expression command : commands.statements) {
    if (script.head(command).starts_with("declare-"))
      declared.insert(script.symbol(script.members(command)[1]));
  }
  std::unordered_set<std::string_view> asked;
  bool asks_for_all = false;
  for (const Expression command : commands.harmless) {
    asks_for_all = asks_for_all || script.head(command) == "get-model";
    if (script.head(command) != "get-value") continue;
    const auto members = script.members(command);
    if (members.size() != 2 || script.members(members[1]).empty())
      return "get-value has no list of constants";
    for (const Expression term : script.members(members[1])) {
      if (!declared.contains(script.symbol(term)))
        return fmt::format("get-value asks for {}, which is no constant", quote(script.text(term)));
      asked.insert(script.symbol(term));
    }
  }
  if (asks_for_all || asked.empty()) return std::nullopt;
  for (const Expression command : commands.statements) {
    if (!script.head(command).starts_with("declare-")) continue;
    const std::string_view name = script.symbol(script.members(command)[1]);
    if (!asked.contains(name) && (!encodes_net || name.starts_with(kPolicyPrefix)))
      return fmt::format("get-value leaves out {}, which is part of a witness", quote(name));
  }
  return std::nullopt;
}

Fault first_fault(const Expressions& script, const Commands& commands, const Instance& instance) {
  if (!commands.check) return "the script has no check-sat";
  if (script.head(*commands.check) == "check-sat-using")
    return "check-sat-using leaves the verdict to a tactic";
  std::size_t logics = 0;
  for (const Expression command : commands.harmless) {
    if (Fault fault = command_fault(script, commands, command)) return fault;
    if (script.head(command) == "set-logic" && ++logics > 1) return "the script sets its logic twice";
  }
  if (!logic_admits(commands.logic, instance))
    return fmt::format("the logic {} does not admit the script's terms", quote(commands.logic));
  return request_fault(script, commands, problem_of(instance) == Problem::smt);
}

}  // namespace

Delivery delivery_of(const Source& source, const Instance& instance) {
  const Expressions script(source);
  const Commands commands = commands_of(source, script);
  Delivery delivery = {first_fault(script, commands, instance), std::nullopt};
  for (const Expression command : commands.harmless) {
    const auto members = script.members(command);
    if (script.head(command) == "set-info" && members.size() == 3 && script.text(members[1]) == ":status" &&
        script.symbol(members[2]) != "unknown")
      delivery.status = script.symbol(members[2]) == "sat";
  }
  return delivery;
}

}  // namespace sdpn::smtlib
