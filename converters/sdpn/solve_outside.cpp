#include "converters/sdpn/solve_outside.hpp"

#include <fmt/format.h>
#include <sys/time.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "converters/cli/step_options.hpp"
#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/diagram_answer.hpp"
#include "formats/questions/witness.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {
namespace {

using corpus::OutsideClaim;
using corpus::OutsideSolution;

// Interruptions keeps --timeout in the process's timer.
std::optional<double> rest_of_timeout() {
  itimerval timer{};
  getitimer(ITIMER_REAL, &timer);
  const double seconds =
      static_cast<double>(timer.it_value.tv_sec) + static_cast<double>(timer.it_value.tv_usec) / 1e6;
  return seconds > 0 ? std::optional(seconds) : std::nullopt;
}

std::optional<Interval> exact_value_of(const OutsideSolution& solution) {
  return solution.value ? std::optional(Interval::exactly(*solution.value)) : std::nullopt;
}

Json::Members claim_members(const std::string& name, const OutsideSolution& solution) {
  Json::Members members = {{"engine", name},
                           {"claim", solution.claim == OutsideClaim::none ? Json() : name_of(solution.claim)},
                           {"optimal", solution.optimal},
                           {"upper_bound", solution.upper_bound},
                           {"lower_bound", solution.value},
                           {"runs", solution.runs}};
  if (solution.reported)
    members.emplace_back("reported",
                         Json::verbatim(estimate_of(Interval::exactly(*solution.reported)).decimal));
  return members;
}

std::string claim_rows(const std::string& name, const OutsideSolution& solution) {
  if (solution.claim == OutsideClaim::none) return row("engine", name);
  const bool is_checked = solution.claim == OutsideClaim::sat || solution.optimal;
  return row("engine", name) +
         row("claim", fmt::format("{}, {}", name_of(solution.claim),
                                  is_checked ? "and the value bears that out"
                                             : "which is the solver's word and is not checked"));
}

const char* value_heading(const OutsideSolution& solution) {
  return solution.optimal ? "optimum" : solution.limit ? "best so far" : "value";
}

std::string reported_row(const OutsideSolution& solution) {
  return solution.reported && !solution.value ? row("reported", rounded_decimal(*solution.reported, 7)) : "";
}

std::string outside_json(const Document& document, const std::string& name, const OutsideSolution& solution,
                         const PolicyReport& policy) {
  Json::Members members = value_members(document.instance, exact_value_of(solution), false, solution.exceeds);
  append(members, solution.witness
                      ? witness_members(document, *solution.witness)
                      : Json::Members{{has_policies(document.instance) ? "deactivated" : "assignment", {}}});
  append(members, policy.members);
  append(members, claim_members(name, solution));
  return Json::object(members).text() + '\n';
}

std::string outside_rows(const Document& document, const std::string& name, const OutsideSolution& solution,
                         const PolicyReport& policy) {
  const std::optional<Interval> value = exact_value_of(solution);
  std::string text = value ? row(value_heading(solution), describe_value(*value)) : reported_row(solution);
  if (!text.empty()) text += meaning_row(document.instance);
  text += verdict_row(document.instance, solution.exceeds);
  if (solution.witness) text += witness_row(document, *solution.witness) + policy.rows;
  return text + claim_rows(name, solution);
}

template <class Model>
OutsideSolution run_outside(Tool& tool, const Model& model, const corpus::Solver& solver,
                            const SolveOptions& options) {
  StatusLine status;
  corpus::OutsideOptions outside = {options.decide, reduce_options_for(tool), rest_of_timeout()};
  // The default is that of `convert`, and not that of our own smt engine.
  if (std::ranges::any_of(tool.arguments(),
                          [](std::string_view word) { return word.starts_with("--encoding"); }))
    outside.steps.encoding = options.encoding;
  outside.steps.integer_policy = options.integer_policy;
  outside.on_progress = [&](const Rational& value) {
    status.set([value] { return "best " + rounded_decimal(value, 6); });
  };
  return corpus::solve_outside(model, solver, outside, tool.budget());
}

Status status_of(const Tool& tool, const OutsideSolution& solution) {
  if (solution.contradiction) {
    tool.report({}, "error", *solution.contradiction);
    return Status::mismatch;
  }
  if (solution.limit) tool.report({}, "error", *solution.limit + "; this is the best that was found");
  return solution.limit ? Status::limit : Status::done;
}

}  // namespace

std::optional<corpus::Solver> outside_solver(const SolverOptions& given, const SolveOptions& options) {
  const std::vector<corpus::Solver> solvers = given.chosen();
  if (solvers.empty()) return std::nullopt;
  if (solvers.size() > 1) throw UsageError("name one solver; 'sdpn corpus run' compares several");
  if (options.engine != Engine::automatic || options.approximate || options.policy != PolicyKind::constant)
    throw UsageError("--engine, --approx and --policy positional do not go with an outside solver");
  return solvers.front();
}

Status solve_outside(Tool& tool, const Diagram& diagram, const corpus::Solver& solver,
                     const SolveOptions& options, bool json) {
  const OutsideSolution solution = run_outside(tool, diagram, solver, options);
  for (const std::string& remark : solution.remarks) tool.warn(remark);
  print_answer(diagram,
               {value_heading(solution),
                {solution.witness, exact_value_of(solution), false, solution.exceeds,
                 claim_members(solver.name, solution)},
                reported_row(solution) + claim_rows(solver.name, solution)},
               json);
  return status_of(tool, solution);
}

Status solve_outside(Tool& tool, const Document& document, const corpus::Solver& solver,
                     const SolveOptions& options, bool json) {
  const OutsideSolution solution = run_outside(tool, document.instance, solver, options);
  for (const std::string& remark : solution.remarks) tool.warn(remark);
  PolicyReport policy;
  if (solution.witness) {
    Solution own;
    own.witness = *solution.witness;
    if (tool.budget().exhausted()) own.limit = solution.limit.value_or("");
    policy = report_on(tool.instance(), own, PolicyKind::constant, reporting_for(tool));
  }
  Tool::print(json ? outside_json(document, solver.name, solution, policy)
                   : outside_rows(document, solver.name, solution, policy));
  return status_of(tool, solution);
}

}  // namespace sdpn::cli
