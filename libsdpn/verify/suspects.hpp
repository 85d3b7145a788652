#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

// Asks z3 where a script that is not one of our constructions goes wrong, since a sample can miss the one
// policy at which it does.
namespace sdpn {

/// An integer policy constant that the assertions let be neither 0 nor 1, which no policy's value shows.
std::optional<std::string> range_difference(const SmtScript& found, const Budget& budget);

/// Policies, in the order of `expected`, at which `found` may have another value or none. They are only
/// proposals, to be evaluated. Both scripts have policy constants of the same names.
std::vector<Witness> suspect_policies(const SmtScript& expected, const SmtScript& found,
                                      const Budget& budget);

}  // namespace sdpn
