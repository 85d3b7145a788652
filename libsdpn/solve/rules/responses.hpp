#pragma once

#include <memory>

#include "libsdpn/solve/rules/rule_search.hpp"

// Single policy updating: each decision in turn responds as well as it can to the others.
namespace sdpn::solving {

/// It finds good strategies where the tables for a bound are too large, and proves nothing.
std::unique_ptr<Search> make_search_by_responses(RuleLowering lowering);

}  // namespace sdpn::solving
