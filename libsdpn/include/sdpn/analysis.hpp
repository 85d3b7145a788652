#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

// A net's class, why it misses one, and whether its priorities matter.
namespace sdpn {

enum class NetClass : std::uint8_t {
  fcon,  ///< a free-choice occurrence net
  safc,  ///< safe, acyclic and free-choice
  general,
};

/// `FCON`, `SAFC` or `general`.
std::string_view name_of(NetClass net_class);

/// The paper's properties. Safe and free-choice nets are ordinary by definition.
struct NetReport {
  std::uint32_t cells = 0;  ///< sets of transitions with equal input arcs
  bool ordinary = false;
  bool free_choice = false;
  bool acyclic = false;
  std::optional<bool> safe;  ///< always decided for an acyclic net
  bool occurrence = false;
  NetClass net_class = NetClass::general;
  std::vector<std::string> reasons;  ///< one sentence for each property that the net misses
};

NetReport analyse(const Net& net, const Budget& budget = Budget::standard());

enum class PolicyKind : std::uint8_t {
  constant,    ///< one set of deactivated transitions for the whole run
  positional,  ///< a set for each marking and set of places seen
};

/// The model has no priorities. Throws InputError, naming two transitions, unless those that the net
/// declares provably change no value under policies of that kind.
void require_no_priorities(const Net& net, PolicyKind kind = PolicyKind::constant,
                           const Budget& budget = Budget::standard());

}  // namespace sdpn
