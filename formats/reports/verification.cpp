#include "formats/reports/verification.hpp"

#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {

std::string describe_route(const std::vector<Problem>& problems) {
  Verification plain;
  plain.route = problems;
  return describe_route(plain);
}

std::string describe_route(const Verification& result) {
  std::vector<std::string> names;
  if (result.starts_at_diagram) names.emplace_back(kDiagramProblem);
  for (const Problem problem : result.route) names.emplace_back(name_of(problem));
  if (result.ends_in_diagram && !result.route.empty()) names.emplace_back(kDiagramProblem);
  if (result.ends_in_program) names.emplace_back("lp");
  return abridged_list(names, " -> ");
}

const Witness* differing_witness(const Verification& result) {
  return result.counterexample && result.counterexample->witness ? &*result.counterexample->witness : nullptr;
}

Json::Members verification_members(const Verification& result, const Json::Members& witness) {
  Json::Members members = {{"ok", result.ok()},
                           {"method", name_of(result.method)},
                           {"route", describe_route(result)},
                           {"carried_forward", result.carried_forward},
                           {"carried_back", result.carried_back},
                           {"matches_construction", result.matches_construction}};
  if (const auto& found = result.counterexample) {
    Json::Members details = {{"description", found->description},
                             {"source_value", found->source_value},
                             {"target_value", found->target_value}};
    append(details, witness);
    members.emplace_back("counterexample", Json::object(details));
  }
  return members;
}

}  // namespace sdpn
