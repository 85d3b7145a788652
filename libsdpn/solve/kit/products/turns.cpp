#include "libsdpn/solve/kit/products/turns.hpp"

#include <algorithm>

namespace sdpn::solving {
namespace {

constexpr SearchSpace::Child kWholeProduct = {SearchSpace::kWhole, SearchSpace::kNoBound};

}  // namespace

Stop Turns::stop_after(double work, const Request& request) const {
  return {space_->work + work, request.is_cancelled};
}

// A witness that is read back may differ from the one that was found by a tie at each variable, and turning a
// logarithm into a fraction rounds once more. Twice the space's error covers both.
Outcome Turns::take(const Request& request) {
  constexpr double kShareOfDescent = 0.125;
  Outcome outcome = {.best = {}, .error = 2 * space_->error};
  const auto look = [&](const Assignment* guide) {
    Candidate found = descend(*space_, search_,
                              {.guide = guide, .stop = stop_after(kShareOfDescent * request.work, request)});
    if (found.lower > outcome.best.lower) outcome.best = std::move(found);
  };
  if (space_->has_decisions) look(nullptr);
  for (const Assignment& guide : request.guides) look(&guide);
  // Only a choice can use a floor: a sum that is dropped tells nothing of its value.
  double incumbent = kLogZero;
  double floor = kLogZero;
  if (space_->has_decisions) {
    incumbent = std::max(request.incumbent, outcome.best.lower);
    floor = std::max(incumbent, request.floor - 2 * outcome.error);
  }

  const AndOrSearch::Result result =
      search_.solve(kWholeProduct, {floor, Precision::approximate, stop_after(request.work, request)});
  outcome.upper = result.upper;
  if (!result.is_finished) {
    look(nullptr);
  } else if (result.lower > floor) {
    Candidate found =
        descend(*space_, search_, {nullptr, Precision::approximate, {.is_cancelled = request.is_cancelled}});
    outcome.is_complete = found.lower > kLogZero;
    if (outcome.is_complete) outcome.best = {std::move(found.values), result.lower};
  } else {
    outcome.is_complete = floor == incumbent || result.upper <= incumbent;
  }
  return outcome;
}

Outcome Turns::take_exactly(const Request& request) {
  const AndOrSearch::Result result =
      search_.solve(kWholeProduct,
                    {request.floor - 4 * space_->error, Precision::exact, stop_after(request.work, request)});
  if (!result.is_finished) return {};
  Candidate found =
      descend(*space_, search_, {nullptr, Precision::exact, {.is_cancelled = request.is_cancelled}});
  if (found.lower == kLogZero) return {};
  return {.best = std::move(found), .exact = result.exact.value()};
}

}  // namespace sdpn::solving
