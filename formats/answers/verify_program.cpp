// As for other targets there are two independent checks. The program is rebuilt and compared number by
// number, which finds any edit. And it is solved for single policies, which finds a fault of the reduction
// itself, and judges a file that has other variables than ours.
#include "formats/answers/verify_program.hpp"

#include <algorithm>

#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "libsdpn/verify/programs.hpp"

namespace sdpn {
namespace {

// A net that the file may have been written from.
struct ProgramOrigin {
  ProgramOrigin(const Conversion& start, const LiftTask& task)
      : stop(start.reduction.target), conversion(start.through({Problem::net}, task)) {}

  [[nodiscard]] const Net& net() const { return std::get<Net>(*conversion.reduction.target); }

  void compare_with(const LinearProgram& found, const Budget& budget) {
    const NetProgram made = net_to_lp(net(), budget);
    scale = made.scale;
    has_same_columns = have_same_columns(made.program, found);
    difference = program_difference(made.program, found, digits_for(made.program));
  }

  std::shared_ptr<const Instance> stop;  // the source, or where a detour has led
  Conversion conversion;
  Rational scale;
  bool has_same_columns = false;
  std::optional<std::string> difference;
};

// The direct conversion, unless only a detour gives the file's variables.
ProgramOrigin origin_of(const LinearProgram& found, const LiftTask& task) {
  ProgramOrigin direct(Conversion::direct(task), task);
  direct.compare_with(found, task.budget);
  if (direct.has_same_columns) return direct;
  const auto switches = std::ranges::count(found.columns, true, &LinearProgram::Column::is_integer) - 1;
  for (const Problem stop : {Problem::net, Problem::bayes, Problem::cnf}) {
    try {
      const std::optional<Conversion> start =
          stop == Problem::net ? Conversion::piped(task) : Conversion::direct(task).through({stop}, task);
      if (!start || start->reduction.target.get() == &task.source) continue;
      ProgramOrigin detour(*start, task);
      if (std::ssize(detour.net().controllable_transitions()) != switches) continue;
      detour.compare_with(found, task.budget);
      if (detour.has_same_columns) return detour;
    } catch (const InputError&) {
      task.budget.check();  // else there is no such file
    } catch (const LimitError&) {
      task.budget.check();  // else it is too large to have been written
    }
  }
  return direct;
}

// The reductions that lead to the net are checked as if their targets had been given.
void verify_way_to_net(const Instance& source, const ProgramOrigin& origin, const VerifyOptions& options,
                       const Budget& budget, Verification& result) {
  const Instance* from = &source;
  for (const Instance* to : {origin.stop.get(), origin.conversion.reduction.target.get()}) {
    if (to == from) continue;
    const Verification leg = verify(*from, *to, options, budget);
    result.carried_back += leg.carried_back;
    if (result.method == Method::exhaustive) result.method = leg.method;
    if (leg.counterexample) result.counterexample = {leg.counterexample->description};
    from = to;
  }
}

Verification verify_origin(const Instance& source, const ProgramOrigin& origin, const LinearProgram& found,
                           const VerifyOptions& options, const Budget& budget) {
  Verification result = verify_policies(origin.net(), found, origin.scale, options, budget);
  result.route = origin.conversion.route;
  result.ends_in_program = true;
  result.matches_construction = origin.has_same_columns;
  if (result.counterexample) {
    if (origin.difference) result.counterexample->description += "; " + *origin.difference;
    // Its policy is a witness of the source only if that is the net.
    if (origin.conversion.reduction.target.get() != &source)
      result.counterexample = {result.counterexample->description};
  } else if (origin.difference && (origin.has_same_columns || result.method == Method::symbolic)) {
    result.method = Method::symbolic;
    result.counterexample = {*origin.difference};
  } else {
    verify_way_to_net(source, origin, options, budget, result);
  }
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
