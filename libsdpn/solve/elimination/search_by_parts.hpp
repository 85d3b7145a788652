#pragma once

#include <functional>
#include <memory>

#include "libsdpn/factors/lowering/decision_network.hpp"
#include "libsdpn/solve/portfolio/portfolio.hpp"

// The search for decisions that see nothing.
namespace sdpn::solving {

struct PartsTask {
  std::function<DecisionNetwork(WideCells, const Budget&)> lower;
  const Safc* safc;  ///< if it is a net that is lowered
  bool is_fixed;     ///< a witness is built in
  bool wants_estimate;
};

std::unique_ptr<Search> make_search_by_parts(PartsTask task, Precision precision);

/// Whether most of its cells could be rows of tables.
inline bool consists_of_tables(const Safc& safc) { return 2 * safc.groups.size() <= safc.cells.size(); }

}  // namespace sdpn::solving
