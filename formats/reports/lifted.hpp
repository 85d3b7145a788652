#pragma once

#include <string>

#include "formats/answers/lift.hpp"
#include "formats/io/json.hpp"

// What becomes of a solver's claim once its answer is lifted.
namespace sdpn {

/// `claim` and `contradicts_claim`, and `reported` and `models` where there are such numbers.
Json::Members claim_members(const Answer& answer, const Lifted& lifted);

/// The error for an answer that contradicts its claim.
std::string describe_contradiction(const Answer& answer, const Lifted& lifted);

}  // namespace sdpn
