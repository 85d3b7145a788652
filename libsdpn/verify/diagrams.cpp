// A diagram's reductions pass through a net. Each half of the way is checked on its own: the half between the
// diagram and the net here, by values that come from no reduction, and the other half as for any instance.
#include "libsdpn/verify/diagrams.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "libsdpn/analysis/costs/finishing.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/random.hpp"
#include "libsdpn/support/text.hpp"
#include "libsdpn/verify/correspondence.hpp"
#include "libsdpn/verify/diagram_difference.hpp"
#include "libsdpn/verify/difference.hpp"

namespace sdpn {
namespace {

// All settings of some digits if they are few enough, and else a sample.
class Sample {
 public:
  Sample(const std::vector<std::uint32_t>& radices, std::size_t most, Random& random) {
    double count = 1;
    for (const std::uint32_t radix : radices) count *= radix;
    is_all_ = count <= static_cast<double>(most);
    Witness digits(radices.size());
    do {
      witnesses_.push_back(digits);
      for (std::size_t i = 0; !is_all_ && i < digits.size(); ++i) digits[i] = random.below(radices[i]);
    } while (is_all_ ? next_setting(digits, radices) : witnesses_.size() < most);
  }

  [[nodiscard]] const std::vector<Witness>& witnesses() const { return witnesses_; }
  [[nodiscard]] Method method() const { return is_all_ ? Method::exhaustive : Method::sampled; }

 private:
  std::vector<Witness> witnesses_;
  bool is_all_;
};

std::size_t affordable_samples(const Diagram& diagram, const VerifyOptions& options) {
  constexpr double kTotalEffort = 1e6;
  double effort = strategy_length(diagram);
  for (const Variable& node : diagram.nodes()) effort += 20 + static_cast<double>(node.table.size());
  return options.samples.value_or(
      std::clamp<std::size_t>(static_cast<std::size_t>(kTotalEffort / effort / 4), 4, 1024));
}

// The definition where it is affordable.
Evaluator evaluator_of(const Diagram& diagram, const Budget& budget) {
  constexpr double kFewHistories = 1 << 10;
  double histories = 1;
  for (const VariableId id : diagram.nodes_of(NodeKind::chance))
    histories *= static_cast<double>(diagram.node(id).states.size());
  const SolveOptions options = {.engine = histories <= kFewHistories ? Engine::reference : Engine::automatic};
  return [&diagram, &budget, options](const Witness& strategy) {
    return evaluate(diagram, strategy, options, budget).lower;
  };
}

Verification first_result(Method method, std::vector<Problem> route) {
  return {method, std::move(route), 0, 0, false, std::nullopt};
}

Counterexample unequal(const Witness& witness, const Rational& value, const Rational& image) {
  return {fmt::format("a witness is worth {} in the source, but {} in the target", abridged(value),
                      abridged(image)),
          witness, value, image};
}

// Between a diagram and a net that has the controls of its reduction.
Verification compare_with_net(const Diagram& source, const Reduction& reduction, const Instance& net,
                              const VerifyOptions& options, const Budget& budget) {
  Random random(options.seed);
  const std::size_t most = affordable_samples(source, options);
  const Evaluator in_source = evaluator_of(source, budget);
  const Correspondence correspondence(*reduction.target, net);
  const Evaluator in_net = [&, evaluate = evaluator_for(net, Engine::automatic, budget)](
                               const Witness& policy) { return evaluate(correspondence(policy)); };
  const Sample strategies(strategy_radices(source), most, random);
  Verification result = first_result(strategies.method(), {Problem::net});
  for (const Witness& strategy : strategies.witnesses()) {
    ++result.carried_forward;
    const Rational value = in_source(strategy);
    const Rational image = in_net(reduction.forward(strategy));
    if (value == image) continue;
    result.counterexample = unequal(strategy, value, image);
    return result;
  }
  // A policy that mixes rows takes several values to carry back.
  const std::vector<std::uint32_t> switches(first_witness(net).size(), 2);
  const Sample policies(switches, most / (1 + switches.size()), random);
  for (const Witness& policy : policies.witnesses()) {
    ++result.carried_back;
    const Witness strategy =
        reduction.back(policy, [&](const Instance& /*ours*/) { return Evaluator(in_net); });
    const Rational value = in_source(strategy);
    const Rational image = in_net(policy);
    if (value >= image) continue;
    result.counterexample = {
        fmt::format("a policy of the net is worth {}, but carries back to a strategy that is worth only {}",
                    abridged(image), abridged(value)),
        strategy, value, image};
    return result;
  }
  return result;
}

// Why the two do not offer the same choices.
std::optional<std::string> match_decisions(const Diagram& expected, const Diagram& found) {
  const std::vector<VariableId> decisions = expected.nodes_of(NodeKind::decision);
  for (const VariableId id : decisions) {
    if (!found.find_node(expected.node(id).name))
      return "the target offers no choice for " + quote(expected.node(id).name);
    if (auto difference = shape_difference(expected, id, found)) return difference;
  }
  const std::size_t count = found.nodes_of(NodeKind::decision).size();
  if (count == decisions.size()) return std::nullopt;
  return fmt::format("the target has {}, and should have {}", counted(count, "decision"), decisions.size());
}

// No decision has a parent, and both diagrams have the same ones.
Witness same_choices(const Diagram& expected, const Witness& strategy, const Diagram& found) {
  const std::vector<VariableId> ours = expected.nodes_of(NodeKind::decision);
  Witness theirs;
  for (const VariableId id : found.nodes_of(NodeKind::decision)) {
    const VariableId own = *expected.find_node(found.node(id).name);
    theirs.push_back(position_of(found.node(id).states,
                                 expected.node(own).states[strategy[position_in_sorted(ours, own)]]));
  }
  return theirs;
}

// A policy that is not allowed must be worse in the diagram than each that is, and never a yes.
void compare_policies(const Instance& net, const ReductionToDiagram& reduction, const Diagram& target,
                      const VerifyOptions& options, const Budget& budget, Verification& result) {
  Random random(options.seed);
  const Sample sample(std::vector<std::uint32_t>(first_witness(net).size(), 2),
                      affordable_samples(target, options), random);
  std::vector<Witness> policies = sample.witnesses();
  if (std::get<Net>(net).must_finish()) policies.push_back(finishing_policy(std::get<Net>(net), budget));
  const Evaluator in_net = evaluator_for(net, Engine::automatic, budget);
  const Evaluator in_target = evaluator_of(target, budget);
  result.method = sample.method();
  std::optional<Rational> worst_allowed;
  std::optional<std::pair<Rational, Witness>> best_forbidden;
  for (const Witness& policy : policies) {
    ++result.carried_forward;
    const Rational image = in_target(same_choices(reduction.target, reduction.forward(policy), target));
    try {
      const Rational value = in_net(policy);
      worst_allowed = std::min(value, worst_allowed.value_or(value));
      if (value == image) continue;
      result.counterexample = unequal(policy, value, image);
      return;
    } catch (const NotAllowed&) {
      if (!best_forbidden || best_forbidden->first < image) best_forbidden = {image, policy};
    }
  }
  if (!best_forbidden) return;
  const auto& [image, policy] = *best_forbidden;
  if (image >= worst_allowed.value() || (target.threshold() && image > *target.threshold()))
    result.counterexample = {
        fmt::format("a policy that is not allowed is worth as much as {} in the target", abridged(image)),
        policy, std::nullopt, image};
}

ReductionToDiagram construction_of(const Net& net, const Diagram& target, const VerifyOptions& options,
                                   const Budget& budget) {
  ReductionToDiagram cascaded = net_to_diagram(net, {.on_safc_step = options.on_safc_step}, budget);
  if (!node_difference(cascaded.target, target)) return cascaded;
  try {
    ReductionToDiagram plain = net_to_diagram(net, {.cascade = false}, budget);
    if (!node_difference(plain.target, target)) return plain;
  } catch (const LimitError&) {
    if (budget.exhausted()) throw;  // else that variant is too large to be the target
  }
  return cascaded;
}

// The net is the target of a reduction, to whose source a counterexample's witness must be carried.
void carry_back(Verification& result, const Reduction& reduction, const Budget& budget) {
  if (!result.counterexample || !result.counterexample->witness) return;
  std::optional<Witness>& witness = result.counterexample->witness;
  Witness original = lift(reduction, *witness, budget);
  witness = reduction.forward(original) == *witness ? std::optional(std::move(original)) : std::nullopt;
}

}  // namespace

Verification verify_by_way_of_net(const Diagram& source, const Instance* target,
                                  const std::function<Verification(const Instance& net)>& go_on,
                                  const VerifyOptions& options, const Budget& budget) {
  const Reduction reduction = diagram_to_net(source, budget);
  const Instance& net = *reduction.target;
  const bool is_the_net =
      target != nullptr && problem_of(*target) == Problem::net && !Correspondence(net, *target).mismatch();
  Verification first = compare_with_net(source, reduction, is_the_net ? *target : net, options, budget);
  first.starts_at_diagram = true;
  if (!first.ok()) return first;

  Verification second = go_on(net);
  carry_back(second, reduction, budget);
  if (second.ok() && (first.method == Method::sampled || second.method == Method::symbolic))
    second.method = first.method;
  second.carried_forward += first.carried_forward;
  second.carried_back += first.carried_back;
  second.starts_at_diagram = true;
  return second;
}

Verification verify(const Diagram& source, const Instance& target, const VerifyOptions& options,
                    const Budget& budget) {
  return verify_by_way_of_net(
      source, &target, [&](const Instance& net) { return verify(net, target, options, budget); }, options,
      budget);
}

Verification verify(const Instance& source, const Diagram& target, const VerifyOptions& options,
                    const Budget& budget) {
  const Reduction to_net = reduce(identity_on(source), Problem::net, {}, budget);
  const ReductionToDiagram reduction =
      construction_of(std::get<Net>(*to_net.target), target, options, budget);
  Verification result = first_result(Method::symbolic, route(problem_of(source), Problem::net));
  result.ends_in_diagram = true;
  result.matches_construction = !node_difference(reduction.target, target);
  std::optional<std::string> difference = match_decisions(reduction.target, target);
  if (!difference) compare_policies(*to_net.target, reduction, target, options, budget, result);
  carry_back(result, to_net, budget);
  if (!result.ok()) return result;

  if (!difference && result.matches_construction) difference = first_difference(reduction.target, target);
  if (!difference) difference = threshold_difference(reduction.target.threshold(), target.threshold());
  if (difference) {
    result.method = Method::symbolic;
    result.counterexample = {*difference};
  } else if (problem_of(source) != Problem::net) {
    result.counterexample = verify(source, *to_net.target, options, budget).counterexample;
  }
  return result;
}

Verification verify(const Diagram& source, const Diagram& target, const VerifyOptions& options,
                    const Budget& budget) {
  std::optional<std::string> difference = node_difference(source, target);
  // The way through a net gives one decision for each control.
  const std::vector<VariableId> decisions = source.nodes_of(NodeKind::decision);
  if (difference && std::ranges::none_of(decisions, [&](VariableId id) {
        return target.find_node(source.node(id).name).has_value();
      })) {
    return verify_by_way_of_net(
        source, nullptr, [&](const Instance& net) { return verify(net, target, options, budget); }, options,
        budget);
  }
  Verification result = first_result(Method::symbolic, {});
  result.starts_at_diagram = result.ends_in_diagram = true;
  result.matches_construction = !difference;
  if (!difference) difference = first_difference(source, target);
  if (!difference) difference = threshold_difference(source.threshold(), target.threshold());
  if (difference) result.counterexample = {*difference};
  return result;
}

}  // namespace sdpn
