// Diagrams take the same way through the solver as instances do.
#include <sdpn/diagram.hpp>

#include <fmt/format.h>

#include <memory>

#include "libsdpn/model/strategy.hpp"
#include "libsdpn/solve/driver.hpp"

namespace sdpn {
namespace {

Subject subject_of(const Diagram& diagram, const Budget& budget) {
  const auto prepare = [&diagram](const SolveOptions& options, const Budget& own) {
    if (options.engine == Engine::reference) return make_reference_solver(diagram, own);
    if (options.engine == Engine::automatic || options.engine == Engine::elimination)
      return make_elimination_solver(diagram, options, own);
    throw InputError(
        fmt::format("the {} engine does not take an influence diagram; leave the engine at auto, or convert "
                    "it with bn2pnml",
                    name_of(options.engine)));
  };
  return {diagram.threshold(), true, prepare, [&diagram, &budget] {
            return Outset{first_strategy(diagram, budget), utility_range(diagram)};
          }};
}

}  // namespace

Solution solve(const Diagram& diagram, const SolveOptions& options, const Budget& budget) {
  require_something_to_decide(diagram.threshold(), options);
  if (options.policy != PolicyKind::constant)
    throw InputError(
        "only a net has positional policies; --no-forgetting lets a diagram's decisions remember");
  SolveOptions chosen = options;
  if (chosen.engine == Engine::automatic) chosen.engine = Engine::elimination;
  return find_best(subject_of(diagram, budget), chosen, budget);
}

Interval evaluate(const Diagram& diagram, const Witness& strategy, const SolveOptions& options,
                  const Budget& budget) {
  check_strategy(diagram, strategy);
  return find_value(subject_of(diagram, budget), strategy, options, budget);
}

}  // namespace sdpn
