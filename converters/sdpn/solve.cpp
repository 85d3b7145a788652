#include <fmt/format.h>

#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "converters/cli/overrun.hpp"
#include "converters/cli/step_options.hpp"
#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/diagram_answer.hpp"
#include "converters/sdpn/solve_outside.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/net_tables.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::cli {
namespace {

template <class Model>
Solution solve_with_progress(const Model& model, SolveOptions options, const Budget& budget,
                             const std::function<void(const Solution&)>& print_on_overrun) {
  StatusLine status;
  if (status.is_shown()) {
    options.on_progress = [&](const Interval& bounds) {
      status.set([bounds] {
        return fmt::format("best {}, bound {}, gap {}", rounded_decimal(bounds.lower, 6),
                           rounded_decimal(bounds.upper, 6), rounded_decimal(bounds.upper - bounds.lower, 2));
      });
    };
  }
  std::mutex mutex;
  std::optional<Solution> latest;
  options.on_record = [&](const Solution& solution) {
    const std::lock_guard lock(mutex);
    latest = solution;
  };
  const OverrunWatch watch(budget, [&](const char* limit) {
    const std::lock_guard lock(mutex);
    if (!latest) return;
    latest->limit = limit;
    print_on_overrun(*latest);
  });
  return solve(model, options, budget);
}

const char* heading_of(const Solution& solution) { return solution.optimal ? "optimum" : "best so far"; }

std::string bound_row(const Solution& solution) {
  if (solution.optimal) return {};
  return row("upper bound",
             describe_value(Interval::exactly(short_upper_bound(solution.upper_bound, solution.value))));
}

std::string for_people(const Document& document, const Solution& solution, const PolicyReport& policy,
                       const SolveOptions& options) {
  const Instance& instance = document.instance;
  std::string text = row(heading_of(solution), describe_value(solution.value));
  text += meaning_row(instance) + posterior_hint_row(instance);
  text += bound_row(solution);
  text += verdict_row(instance, solution.exceeds) + witness_row(document, solution.witness) + policy.rows +
          row("engine", name_of(solution.engine));
  return options.policy == PolicyKind::positional
             ? text + policy_as_table(std::get<Net>(instance), solution.rules)
             : text;
}

std::string work_table(const Solution& solution) {
  if (solution.methods.empty())
    return fmt::format("the {} engine keeps no account of its work\n", name_of(solution.engine));
  constexpr auto kRow = "{:<20}{:>12}{:>11}{:>8}{:>8}{}\n";
  std::string text = fmt::format(kRow, "method", "work", "witnesses", "bounds", "proofs", "");
  for (const MethodReport& report : solution.methods) {
    text += fmt::format(kRow, report.method, fmt::format("{:.0f}", report.work), report.witnesses,
                        report.bounds, report.proofs, report.limit ? "  gave up: " + *report.limit : "");
  }
  return text;
}

// `print` shows the answer itself.
template <class Model>
Status solve_and_report(Tool& tool, const Model& model, const SolveOptions& options, bool verbose,
                        const std::function<void(const Solution&)>& print) {
  const auto report = [&](const Solution& solution) {
    print(solution);
    if (verbose) say(work_table(solution));
    if (solution.limit) tool.report({}, "error", *solution.limit + "; this is the best that was found");
  };
  const Solution solution = solve_with_progress(model, options, tool.budget(), report);
  report(solution);
  return solution.limit ? Status::limit : Status::done;
}

Status solve_diagram(Tool& tool, const Diagram& diagram, const SolveOptions& options, bool json,
                     bool verbose) {
  return solve_and_report(tool, diagram, options, verbose, [&](const Solution& solution) {
    print_answer(diagram,
                 {heading_of(solution), solve_result(solution, options.approximate),
                  bound_row(solution) + row("engine", name_of(solution.engine))},
                 json);
  });
}

}  // namespace

Status run_solve(Tool& tool) {
  std::string input = "-";
  bool json = false;
  bool show_rewriting = false;
  bool verbose = false;
  SolveOptions options;
  tool.options().positional("INPUT", input, false);
  tool.options().flag("--json", json, "write JSON, with every digit and the whole witness");
  tool.options().flag("--decide", options.decide, "stop once the threshold question is answered");
  tool.options().choice("--policy", options.policy,
                        {{"constant", PolicyKind::constant}, {"positional", PolicyKind::positional}},
                        "positional: may look at the marking and places seen");
  add_engine_options(tool, options);
  const SolverOptions solvers(tool.options(), "convert, run this outside solver, and lift its answer",
                              "Solver");
  tool.options().section("Engines");
  add_encoding_options(tool.options(), options.encoding, options.integer_policy);
  tool.options().flag("-v,--verbose", verbose, "show on standard error which method did what work");
  tool.options().flag("--show-rewriting", show_rewriting,
                      "print each R[k] of the paper's reward rewriting; with --json, on standard error");
  tool.parse_with_input();
  const std::optional<corpus::Solver> outside = outside_solver(solvers, options);

  if (const Diagram* diagram = tool.load_if_diagram(input)) {
    if (show_rewriting) throw InputError("only a net's rewards can be rewritten");
    warn_if_nothing_is_asked(*diagram, tool.warning_handler());
    return outside ? solve_outside(tool, *diagram, *outside, options, json)
                   : solve_diagram(tool, *diagram, options, json, verbose);
  }
  const Document& document = tool.load(input, Tool::Priorities::refused, options.policy);
  const Instance& instance = document.instance;
  warn_if_nothing_is_asked(instance, tool.warning_handler());
  if (show_rewriting && problem_of(instance) != Problem::net)
    throw InputError("only a net's rewards can be rewritten");
  const std::string rewriting =
      show_rewriting ? describe_rewriting(std::get<Net>(instance), tool.budget()) : "";
  if (show_rewriting && (json || outside)) say(rewriting);
  if (outside) return solve_outside(tool, document, *outside, options, json);

  return solve_and_report(tool, instance, options, verbose, [&](const Solution& solution) {
    const PolicyReport policy = report_on(instance, solution, options.policy, reporting_for(tool));
    Interruptions::disarm();
    if (json) return print_json(solve_result(document, solution, policy, options));
    Tool::print(rewriting + for_people(document, solution, policy, options));
  });
}

}  // namespace sdpn::cli
