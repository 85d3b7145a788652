// The searches work in rounds, as the subsolvers of CP-SAT do in its deterministic mode. A round gives each
// its share of some work, and those that can afford their next step take a turn. They hear of each other only
// between rounds, and their findings are taken in a fixed order, up to the first that answers. So it makes no
// difference to the result whether the turns ran side by side or one after the other.
#include "libsdpn/solve/portfolio/portfolio.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <limits>
#include <string>
#include <thread>
#include <utility>

#include <sdpn/error.hpp>

namespace sdpn::solving {

struct Portfolio::Job {
  Job(const Resources& resources, std::unique_ptr<Search> own)
      : allowance(resources), search(std::move(own)) {}

  void take_turn() noexcept {
    has_played = true;
    try {
      if (call) {
        allowance.paused_.resume();
      } else {
        call.emplace(search->run(allowance));
      }
      found = search->findings();
      if (call->has_ended()) call->result();
    } catch (...) {
      error = std::current_exception();
    }
  }

  [[nodiscard]] bool is_active() const { return search && !is_in_reserve; }

  Allowance allowance;
  std::unique_ptr<Search> search;  // null once it is retired
  std::optional<Resumable<>> call;
  bool is_in_reserve = false;
  double paid = 0;  // of its work, by the payer
  // Of the latest turn.
  bool has_played = false;
  std::optional<Findings> found;
  std::exception_ptr error;
};

Portfolio::Portfolio(Findings start, Allowance& payer) : payer_(payer), findings_(std::move(start)) {}

Portfolio::~Portfolio() = default;

void Portfolio::add(Role role, std::unique_ptr<Search> search) {
  Job& job = *jobs_.emplace_back(std::make_unique<Job>(payer_.resources(), std::move(search)));
  job.allowance.take_role(role);
  job.allowance.given_ = 0;
  job.is_in_reserve = row_of(role).stands_in_for.has_value();
}

bool Portfolio::is_answered(const Goals& goals, Proof needed) const {
  return findings_.proof >= needed || goals.are_met_by(findings_.bounds());
}

Resumable<> Portfolio::run(CurrentGoals goals, Proof needed, std::function<void()> after_round) {
  while (std::ranges::any_of(jobs_, &Job::is_active)) {
    const std::vector<Job*> due = begin_round();
    double steps = 0;
    for (const Job* job : due) steps += job->allowance.next_step_;
    co_await payer_.wait_for(steps);
    const Goals current = goals();
    play(due, current, needed);
    if (after_round) after_round();
    if (is_answered(current, needed)) co_return;
    payer_.budget().check();
  }
  if (first_limit_) std::rethrow_exception(first_limit_);
}

// Rounds grow with the work done, so that there are few and yet no search gets far ahead. The longest still
// lets a user see progress. A round in which nobody could move is lengthened until somebody can.
std::vector<Portfolio::Job*> Portfolio::begin_round() {
  constexpr double kGrowth = 0.25;
  constexpr double kLongestRound = 1 << 18;
  double largest_share = 0;
  double until_due = std::numeric_limits<double>::infinity();
  const auto wait_of = [](const Allowance& own) { return (own.wanted_credit_ - own.credit()) / own.share(); };
  for (const auto& job : jobs_) {
    if (!job->is_active()) continue;
    largest_share = std::max(largest_share, job->allowance.share());
    until_due = std::min(until_due, wait_of(job->allowance));
  }
  const double usual =
      std::max(payer_.resources().tuning.first_turn, std::min(kGrowth * clock_, kLongestRound));
  const double per_share = std::max(usual / largest_share, until_due);
  clock_ += per_share * largest_share;

  std::vector<Job*> due;
  for (const auto& job : jobs_) {
    if (!job->is_active()) continue;
    Allowance& own = job->allowance;
    const bool is_due = wait_of(own) <= per_share;
    own.given_ += per_share * own.share();
    if (!is_due) continue;
    own.given_ = std::max(own.given_, own.spent_ + own.wanted_credit_);  // whatever the rounding
    own.end_of_turn_ = own.spent_ + own.next_step_ + per_share * own.share();
    due.push_back(job.get());
  }
  return due;
}

void Portfolio::play(const std::vector<Job*>& due, const Goals& goals, Proof needed) {
  for (Job* job : due) {
    Allowance& own = job->allowance;
    own.known_ = findings_;
    own.goals_.enough = goals.enough;
    own.goals_.floor = std::max(own.goals_.floor, goals.floor);
    if (holder_ != nullptr && holder_ != job)
      own.goals_.floor = std::max(own.goals_.floor, std::optional(findings_.value.lower));
    own.resources_.threads = payer_.resources().threads;
  }
  play_side_by_side(due, needed);

  std::exception_ptr fatal;
  for (Job* job : due) {
    if (!job->has_played && !fatal) job->take_turn();
    if (!std::exchange(job->has_played, false)) continue;
    try {
      take_in(*job);
    } catch (...) {
      if (!fatal) fatal = std::current_exception();
    }
    if (!is_answered(goals, needed) || fatal) continue;
    for (const auto& other : jobs_) {
      if (other.get() != job) retire(*other);
    }
    return;
  }
  if (fatal) std::rethrow_exception(fatal);
}

// Short turns are not worth a thread, and one that dwarfs the others had better have all threads itself.
void Portfolio::play_side_by_side(const std::vector<Job*>& due, Proof needed) const {
  constexpr double kWorthAThread = 1 << 13;
  constexpr double kDwarfing = 8;
  const unsigned threads = payer_.resources().threads;
  double longest = 0;
  double total = 0;
  for (const Job* job : due) {
    const Allowance& own = job->allowance;
    const double work = own.wanted_credit_ > own.next_step_ ? 0 : own.available();
    longest = std::max(longest, work);
    total += work;
  }
  if (threads < 2 || total - longest < std::max(kWorthAThread, longest / kDwarfing)) return;

  const unsigned workers = std::min(threads, count_of(due));
  std::atomic<std::size_t> next = 0;
  const auto take_turns = [&] {
    for (std::size_t index = next++; index < due.size(); index = next++) {
      Job& job = *due[index];
      job.allowance.resources_.threads = threads / workers;
      job.take_turn();
      if (!job.found || job.found->proof < needed) continue;
      for (std::size_t later = index + 1; later < due.size(); ++later) due[later]->allowance.budget_.cancel();
    }
  };
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 < workers) helpers.emplace_back(take_turns);
  take_turns();
}

// A limit that is the search's own, or that lifts once its memory is free, ends only that search.
void Portfolio::take_in(Job& job) {
  Allowance& own = job.allowance;
  own.book();
  const double work = own.spent_ - std::exchange(job.paid, own.spent_);
  work_ += work;
  payer_.spent_ += work;
  payer_.booked_ += work;
  // A finding counts for the innermost method that made it.
  const bool is_second_hand = std::ranges::any_of(
      own.reports_, [](const MethodReport& part) { return part.witnesses + part.bounds + part.proofs > 0; });
  for (const MethodReport& part : std::exchange(own.reports_, {})) add_report(payer_.reports_, part);
  if (job.found) {
    const MethodReport gains = merge(job);
    if (!is_second_hand) add_report(payer_.reports_, gains);
  }
  if (job.error || job.call->has_ended()) retire(job);
  if (!job.error) return;
  try {
    std::rethrow_exception(job.error);
  } catch (const LimitError& limit) {
    if (payer_.budget().exhausted()) throw;
    add_report(payer_.reports_, {.method = std::string(own.row_->method), .limit = limit.what()});
    if (!first_limit_) first_limit_ = job.error;
    for (const auto& other : jobs_) {
      if (other->allowance.row_->stands_in_for == own.row_->role) other->is_in_reserve = false;
    }
  }
}

MethodReport Portfolio::merge(Job& job) {
  Findings found = *std::exchange(job.found, std::nullopt);
  const bool is_better = found.value.lower > findings_.value.lower;
  const bool is_tighter = found.upper_bound < findings_.upper_bound;
  const Proof before = findings_.proof;
  if (found.best == findings_.best) {
    findings_.value.upper = std::min(findings_.value.upper, found.value.upper);
  } else if (is_better || found.proof == Proof::full) {
    findings_.best = std::move(found.best);
    findings_.value.upper = std::move(found.value.upper);
  }
  if (is_better) {
    findings_.value.lower = std::move(found.value.lower);
    holder_ = &job;
  }
  if (is_tighter) findings_.upper_bound = std::move(found.upper_bound);
  findings_.value.upper = std::min(findings_.value.upper, findings_.upper_bound);
  findings_.proof = findings_.bounds().is_exact() ? Proof::full : std::max(before, found.proof);
  if (findings_.proof == Proof::full) findings_.upper_bound = findings_.value.upper;
  findings_.cost_of_elimination = std::min(findings_.cost_of_elimination, found.cost_of_elimination);
  if (found.estimate) findings_.estimate = std::move(found.estimate);

  if (is_better || is_tighter || findings_.proof != before) last_contributor_ = job.allowance.row_->role;
  return {.method = std::string(job.allowance.row_->method),
          .witnesses = is_better ? 1U : 0U,
          .bounds = is_tighter ? 1U : 0U,
          .proofs = before == Proof::none && findings_.proof != before ? 1U : 0U};
}

void Portfolio::retire(Job& job) {
  job.call.reset();
  job.search.reset();
}

}  // namespace sdpn::solving
