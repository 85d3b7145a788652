#pragma once

#include <variant>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/exclusion.hpp"
#include "libsdpn/analysis/structure.hpp"

// The paper's class of nets, as a type that proves membership.
namespace sdpn {

/// A net that is proven safe, acyclic and free-choice. Algorithms that are wrong on other nets take this.
///
/// In such a net no producer of an initially marked place ever fires, though it may be in a cell.
struct Safc {
  Cells cells;
  ExclusiveGroups groups;

  [[nodiscard]] const Net& net() const { return cells.net(); }
};

std::variant<Safc, Fault> check_safc(const Net& net, const Budget& budget);

/// Throws InputError with the fault.
Safc require_safc(const Net& net, const Budget& budget);

/// For a net that one of our reductions made, and has proved to be SAFC.
Safc safc_by_construction(const Net& net);

}  // namespace sdpn
