#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/safc.hpp"

// The paper's rewriting of rewards on places into rewards on configurations (its section 6).
namespace sdpn {

/// "Reach these places, then fire these transitions", each ascending.
using RewritingKey = std::pair<std::vector<PlaceId>, std::vector<TransitionId>>;
/// One of the paper's R[k].
using RewritingStage = std::map<RewritingKey, Rational>;
/// The paper's [R]: what is paid when all transitions of a configuration fire.
using ConfigurationRewards = std::map<std::vector<TransitionId>, Rational>;

/// `observe`, if given, sees R[k] for k from the number of cells down to 0.
ConfigurationRewards rewrite_rewards(
    const Safc& safc, const Budget& budget,
    const std::function<void(std::uint32_t, const RewritingStage&)>& observe = {});

/// The constant policies whose active transitions lie between two sets.
struct PartialPolicy {
  std::vector<bool> surely_active;
  std::vector<bool> maybe_active;
};

/// All constant policies.
PartialPolicy open_policy(const Net& net);

/// Per transition, the least and the greatest probability with which it wins its cell.
std::vector<Interval> chance_ranges(const Cells& cells, const PartialPolicy& policy);

/// Each configuration's reward times the probability that suits it best. Where nothing is left open, that is
/// the expected reward.
Rational expected_reward_at_most(const Cells& cells, const ConfigurationRewards& rewards,
                                 const PartialPolicy& policy);

}  // namespace sdpn
