#include "formats/answers/readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <utility>

#include <sdpn/verify.hpp>

#include "formats/answers/verify_file.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/verify/construction.hpp"
#include "libsdpn/verify/correspondence.hpp"
#include "libsdpn/verify/difference.hpp"

namespace sdpn {
namespace {

std::pair<bool, bool> rank_of(const Reading& reading) { return {reading.fits_exactly, reading.is_borne_out}; }

// Two witnesses of one value answer the question equally well.
bool have_same_result(const Lifted& one, const Lifted& other) {
  if (one.reported != other.reported || one.value.has_value() != other.value.has_value()) return false;
  return !one.value || (one.value->lower == other.value->lower && one.value->upper == other.value->upper);
}

std::string describe_reading(const Reading& reading) {
  constexpr int kDigits = 7;
  const Lifted& lifted = reading.lifted;
  return fmt::format("{} on {}",
                     rounded_decimal(lifted.value ? lifted.value->lower : lifted.reported.value(), kDigits),
                     reading.description);
}

}  // namespace

InputError no_conversion_error(const std::string& fault, const std::string& target) {
  return InputError(
      fmt::format("this is no conversion of the source: {}; were the same question flags given both ways?",
                  fault),
      {target});
}

Conversion Conversion::direct(const LiftTask& task) {
  return {"the conversion of the source", identity_on(task.source), {problem_of(task.source)}};
}

std::optional<Conversion> Conversion::piped(const LiftTask& task) {
  std::optional<Reduction> step =
      task.known.is_one_conversion ? std::nullopt : safc_step(task.source, {}, task.budget);
  if (!step) return std::nullopt;
  return Conversion{"the conversion of pnml2safc's output", std::move(*step), {Problem::net}};
}

Conversion Conversion::to_target(const LiftTask& task) {
  const Document& file = *task.known.target;
  const Instance& target = file.instance;
  if (&target == &task.source) return direct(task);
  const VerifyOptions options = {.anonymous_target = is_anonymous_target(task.source, file),
                                 .on_safc_step = task.steps.on_safc_step};
  Construction found = find_construction(task.source, target, options, task.budget);
  const Correspondence to_ours(target, *found.reduction.target);
  std::optional<std::string> fault = Correspondence(*found.reduction.target, target).mismatch();
  if (!fault) fault = found.difference;
  if (!fault && found.matches && threshold_of(target) && threshold_of(*found.reduction.target))
    fault = threshold_difference(*found.reduction.target, target);
  if (!fault && !found.matches) {
    if (const auto refutation = verify(task.source, target, options, task.budget).counterexample)
      fault = refutation->description;
  }
  if (fault) throw no_conversion_error(*fault, file.locate({}).file);
  Reduction reordering = identity_on(target);
  reordering.forward = Correspondence(*found.reduction.target, target);
  reordering.back = without_judge(to_ours);
  return {"the target", compose(found.reduction, reordering), std::move(found.route)};
}

Conversion Conversion::through(std::initializer_list<Problem> stops, const LiftTask& task) const {
  Conversion longer = *this;
  for (const Problem stop : stops) {
    const std::vector<Problem> leg = sdpn::route(problem_of(*longer.reduction.target), stop);
    longer.route.insert(longer.route.end(), leg.begin() + 1, leg.end());
    longer.reduction = reduce(longer.reduction, stop, task.steps, task.budget);
  }
  return longer;
}

Lifted agreed_reading(const std::vector<ReadingAttempt>& attempts, const Answer& answer,
                      const Budget& budget) {
  std::vector<Reading> readings;
  std::exception_ptr complaint;
  for (const ReadingAttempt& attempt : attempts) {
    const bool is_first = &attempt == &attempts.front();
    try {
      if (std::optional<Reading> reading = attempt()) readings.push_back(std::move(*reading));
    } catch (const InputError&) {
      if (is_first) complaint = std::current_exception();
    } catch (const LimitError&) {
      if (is_first) throw;
      budget.check();  // else that file is too large to have been written
    }
    if (!readings.empty() && readings.back().is_decisive) break;
  }
  if (readings.empty()) std::rethrow_exception(complaint);
  const Reading& best = *std::ranges::max_element(readings, {}, rank_of);
  for (const Reading& other : readings) {
    if (rank_of(other) != rank_of(best) || have_same_result(best.lifted, other.lifted)) continue;
    throw InputError(
        fmt::format("the answer means {}, and {}; name the file that the solver got with --target",
                    describe_reading(best), describe_reading(other)),
        answer.location);
  }
  return best.lifted;
}

}  // namespace sdpn
