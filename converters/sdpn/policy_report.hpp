#pragma once

#include <string>

#include <sdpn/solve.hpp>

#include "converters/cli/tool.hpp"
#include "formats/io/json.hpp"

// What the commands say of a net's policy besides its value.
namespace sdpn::cli {

/// Empty unless the instance is a net.
struct PolicyReport {
  /// `finishes` and `labels`.
  Json::Members members;
  /// For people: the probability of finishing, where it is below 1.
  std::string rows;
};

/// For a witness of the loaded instance. Both warn if the policy strands runs.
PolicyReport report_on(Tool& tool, const Witness& witness);
PolicyReport report_on(Tool& tool, const Solution& solution, PolicyKind kind);

}  // namespace sdpn::cli
