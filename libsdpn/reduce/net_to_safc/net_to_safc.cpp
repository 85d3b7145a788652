// Any bounded net to a SAFC net: its decision graph, with each loop replaced by the probabilities of its
// exits. The size is exponential only in the controls that share a loop, and in how many tokens race or wait
// at once.
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"

#include <cstddef>
#include <cstdint>
#include <utility>
#include <variant>
#include <vector>

#include "libsdpn/analysis/costs/as_rewards.hpp"
#include "libsdpn/analysis/costs/cost_graph.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_safc/unrolling.hpp"

namespace sdpn {
namespace {

using Images = std::vector<Unrolled::Image>;

void set_image(const Unrolled::Image& image, std::uint32_t deactivated, Witness& policy) {
  if (image.on != kNone) policy[image.on] = deactivated;
  if (image.off != kNone) policy[image.off] = 1 - deactivated;
}

// A tie with neither side active loses nothing by getting one. With both, the better of the two is no worse.
Witness policy_of_source(const Images& images, Witness policy, const Evaluator& evaluate) {
  const auto active_sides = [&](const Unrolled::Image& image) {
    return image.off == kNone ? 1 : 2 - policy[image.on] - policy[image.off];
  };
  for (const Unrolled::Image& image : images) {
    if (active_sides(image) == 0) set_image(image, 0, policy);
  }
  Witness result;
  for (const Unrolled::Image& image : images) {
    if (active_sides(image) == 2) {
      set_image(image, 1, policy);
      const Rational when_off = evaluate(policy);
      set_image(image, 0, policy);
      if (when_off > evaluate(policy)) set_image(image, 1, policy);
    }
    result.push_back(image.on == kNone ? 0 : policy[image.on]);
  }
  return result;
}

Reduction reduction_of(Unrolled unrolled) {
  const std::size_t size = unrolled.net.controllable_transitions().size();
  const auto target = shared(std::move(unrolled.net));
  const auto forward = [images = unrolled.images, size](const Witness& policy) {
    Witness image(size);
    for (std::size_t position = 0; position < images.size(); ++position)
      set_image(images[position], policy[position], image);
    return image;
  };
  const auto back = [images = unrolled.images, target](const Witness& policy, const Judge& judge) {
    Evaluator evaluate;  // prepared only if the policy leaves a choice
    return policy_of_source(images, policy, [&](const Witness& candidate) {
      if (!evaluate) evaluate = judge(*target);
      return evaluate(candidate);
    });
  };
  return {target, AffineMap(), forward, back};
}

std::optional<Reduction> step_from(const Net& net, const ReduceOptions& options, const Budget& budget) {
  const PlainSafc plain = plain_safc(net, budget);
  if (const auto* fault = std::get_if<Fault>(&plain.checked))
    return reduction_of(unroll_net(net, *fault, options, budget));
  if (!plain.made) return std::nullopt;
  return Reduction{plain.made, AffineMap(), same_witness, without_judge(same_witness)};
}

}  // namespace

PlainSafc plain_safc(const Net& net, const Budget& budget) {
  auto checked = check_safc(net, budget);
  if (is_plain(net) || std::holds_alternative<Fault>(checked)) return {std::move(checked)};
  std::optional<RewardsOnly> said = as_rewards(std::get<Safc>(checked));
  if (!said) return {Fault{"", "runs must finish, and the net has several final markings"}};
  if (net.must_finish()) finishing_policy(net, budget, size_limit_of(budget));
  auto made = shared(std::move(said->net));
  return {safc_by_construction(std::get<Net>(*made)), made};
}

Unrolled unroll_net(const Net& net, const Fault& fault, const ReduceOptions& options, const Budget& budget) {
  Unrolled unrolled = unroll(net, graph_with_penalty(net, Purpose::one_token, budget), budget);
  if (options.on_safc_step) options.on_safc_step(fault.reason);
  return unrolled;
}

Reduction net_to_safc(const Net& net, const Budget& budget) {
  std::optional<Reduction> step = step_from(net, {}, budget);
  return step ? std::move(*step) : identity(net);
}

std::optional<Reduction> safc_step(const Instance& instance, const ReduceOptions& options,
                                   const Budget& budget) {
  const auto* net = std::get_if<Net>(&instance);
  return net == nullptr ? std::nullopt : step_from(*net, options, budget);
}

Reduction by_way_of_safc(const Net& net, const ReduceOptions& options, const Budget& budget,
                         const std::function<Reduction(const Safc&)>& reduce_safc) {
  const PlainSafc plain = plain_safc(net, budget);
  if (const auto* safc = std::get_if<Safc>(&plain.checked)) return reduce_safc(*safc);
  const Reduction first = reduction_of(unroll_net(net, std::get<Fault>(plain.checked), options, budget));
  return compose(first, reduce_safc(safc_by_construction(std::get<Net>(*first.target))));
}

}  // namespace sdpn
