#include "formats/reports/lifted.hpp"

#include <fmt/format.h>

#include "formats/reports/answer.hpp"

namespace sdpn {

Json::Members claim_members(const Answer& answer, const Lifted& lifted) {
  Json::Members members = {{"claim", answer.claim == Claim::none ? Json() : name_of(answer.claim)},
                           {"contradicts_claim", lifted.contradicts_claim}};
  if (lifted.reported)
    members.emplace_back("reported",
                         Json::verbatim(estimate_of(Interval::exactly(*lifted.reported)).decimal));
  if (lifted.models) members.emplace_back("models", Json(*lifted.models));
  return members;
}

std::string describe_contradiction(const Answer& answer, const Lifted& lifted) {
  if (answer.kind == Answer::Kind::program) {
    return answer.claim == Claim::infeasible
               ? "the solver finds no solution, but each allowed policy is one; either the file was changed, "
                 "or the solver's tolerances have misled it"
               : "the solver's objective is far from its policy's value; either its tolerances have misled "
                 "it, or the question flags were not the same both ways";
  }
  if (lifted.reported) {
    return fmt::format(
        "the solver's number is {}; were the same question flags given both ways?",
        answer.is_heuristic ? "further from the exact value than it guarantees" : "not the exact value");
  }
  return fmt::format(
      "the solver says {}, but its witness {} the threshold; were the same question flags given both ways?",
      name_of(answer.claim), answer.claim == Claim::sat ? "misses" : "exceeds");
}

}  // namespace sdpn
