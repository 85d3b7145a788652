// As for other targets there are two independent checks. The program is rebuilt and compared number by
// number, which finds any edit. And it is solved for single policies, which finds a fault of the reduction
// itself, and judges a file that has other variables than ours.
#include "formats/answers/verify_program.hpp"

#include <algorithm>

#include <array>
#include <functional>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "libsdpn/verify/programs.hpp"

namespace sdpn {
namespace {

// A net that the file may have been written from.
struct ProgramOrigin {
  Conversion conversion;
  NetProgram made;
  bool has_same_columns = false;
  std::optional<std::string> difference = std::nullopt;

  [[nodiscard]] const Net& net() const { return std::get<Net>(*conversion.reduction.target); }
};

ProgramOrigin origin_by(const Conversion& start, const LinearProgram& found, const LiftTask& task) {
  ProgramOrigin origin = {start.through({Problem::net}, task), {}};
  origin.made = net_to_lp(origin.net(), task.budget);
  origin.has_same_columns = have_same_columns(origin.made.program, found);
  origin.difference = program_difference(origin.made.program, found, digits_for(origin.made.program));
  return origin;
}

// The direct conversion, unless only a detour gives the file's variables.
ProgramOrigin origin_of(const LinearProgram& found, const LiftTask& task) {
  ProgramOrigin direct = origin_by(Conversion::direct(task), found, task);
  if (direct.has_same_columns) return direct;
  const auto by_way_of = [&task](Problem stop) {
    return [&task, stop] { return std::optional(Conversion::direct(task).through({stop}, task)); };
  };
  const std::array<std::function<std::optional<Conversion>()>, 3> detours = {
      [&] { return Conversion::piped(task); }, by_way_of(Problem::bayes), by_way_of(Problem::cnf)};
  const auto switches = std::ranges::count(found.columns, true, &LinearProgram::Column::is_integer) - 1;
  for (const auto& detour : detours) {
    try {
      const std::optional<Conversion> start = detour();
      if (!start) continue;
      const Conversion whole = start->through({Problem::net}, task);
      if (std::ssize(first_witness(*whole.reduction.target)) != switches) continue;
      if (ProgramOrigin origin = origin_by(whole, found, task); origin.has_same_columns) return origin;
    } catch (const InputError&) {
      task.budget.check();  // else there is no such file
    } catch (const LimitError&) {
      task.budget.check();  // else it is too large to have been written
    }
  }
  return direct;
}

Verification verify_origin(const Instance& source, const ProgramOrigin& origin, const LinearProgram& found,
                           const VerifyOptions& options, const Budget& budget) {
  const Reduction& reduction = origin.conversion.reduction;
  Verification result = verify_policies(origin.net(), found, origin.made.scale, options, budget);
  result.matches_construction = origin.has_same_columns;
  if (result.counterexample) {
    if (origin.difference) result.counterexample->description += "; " + *origin.difference;
    if (reduction.target.get() != &source) result.counterexample = {result.counterexample->description};
  } else if (origin.difference && (origin.has_same_columns || result.method == Method::symbolic)) {
    result.method = Method::symbolic;
    result.counterexample = {*origin.difference};
  } else if (reduction.target.get() != &source && origin.conversion.route.size() <= 2) {
    const Verification first_leg = verify(source, *reduction.target, options, budget);
    result.counterexample = first_leg.counterexample;
    result.carried_back = first_leg.carried_back;
    if (result.method == Method::exhaustive) result.method = first_leg.method;
  }
  result.route = origin.conversion.route;
  return result;
}

}  // namespace

Verification verify_program(const Instance& source, const ProgramFile& file, const VerifyOptions& options,
                            const Budget& budget) {
  const Provenance unknown;
  const ReduceOptions steps;
  const ProgramOrigin origin = origin_of(file.program, {source, std::nullopt, unknown, steps, budget, {}});
  return verify_origin(source, origin, file.program, options, budget);
}

Conversion conversion_to(const ProgramFile& file, const LiftTask& task) {
  ProgramOrigin origin = origin_of(file.program, task);
  if (!origin.difference) return std::move(origin.conversion);
  if (const auto fault = verify_origin(task.source, origin, file.program, {}, task.budget).counterexample)
    throw no_conversion_error(fault->description, file.name);
  return std::move(origin.conversion);
}

}  // namespace sdpn
