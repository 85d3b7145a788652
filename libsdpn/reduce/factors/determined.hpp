#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/cnf.hpp>

#include "libsdpn/support/lists.hpp"

// The proof that some variables of a formula are functions of others.
namespace sdpn {

/// Throws InputError about one of the `doubtful` variables, by position, if two models agree on all that are
/// `given` and differ on it. Throws LimitError if that can be neither shown nor ruled out.
void require_determined(const Rows<Literal>& clauses, const std::vector<bool>& given,
                        std::span<const std::uint32_t> doubtful, const Budget& budget);

}  // namespace sdpn
