#pragma once

#include <string>
#include <vector>

#include <sdpn/verify.hpp>

#include "formats/io/json.hpp"

// The result of verify(), in JSON.
namespace sdpn {

/// "cnf -> net -> bayes"
std::string describe_route(const std::vector<Problem>& problems);
/// The same, with the diagram or the program at its ends.
std::string describe_route(const Verification& result);

/// The source's witness at which the two differ, or null.
const Witness* differing_witness(const Verification& result);

/// `witness` has the members of the counterexample's witness, if there is one.
Json::Members verification_members(const Verification& result, const Json::Members& witness);

}  // namespace sdpn
