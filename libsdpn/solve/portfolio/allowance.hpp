#pragma once

#include <algorithm>
#include <coroutine>
#include <limits>
#include <string>
#include <vector>

#include <sdpn/solve.hpp>

#include "libsdpn/solve/portfolio/goals.hpp"
#include "libsdpn/solve/portfolio/roles.hpp"
#include "libsdpn/solve/solver.hpp"

// All that a search knows of the scheduler.
namespace sdpn::solving {

/// The work that one search may do. Work is in about microseconds, but it is counted from sizes and never
/// from the clock. A search that does more than it was given owes that, and the others catch up.
class Allowance {
 public:
  /// To be awaited.
  struct [[nodiscard]] Pause {
    Allowance& allowance;
    bool is_skipped;
    double credit;  ///< that the search needs before it goes on
    double step;    ///< the work that it then does in one go

    [[nodiscard]] bool await_ready() const { return is_skipped; }
    void await_suspend(std::coroutine_handle<> search) const {
      allowance.paused_ = search;
      allowance.wanted_credit_ = credit;
      allowance.next_step_ = step;
    }
    void await_resume() const {}
  };

  /// Without a limit, for the caller of the outermost portfolio.
  explicit Allowance(const Resources& resources)
      : budget_(resources.budget.subordinate()),
        resources_{budget_, resources.threads, resources.tuning, &spent_} {}
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;
  ~Allowance() = default;

  /// Tables that are computed with these are charged by themselves.
  [[nodiscard]] const Resources& resources() const { return resources_; }
  [[nodiscard]] const Budget& budget() const { return budget_; }
  /// The question's goals, with the best value of the other searches as a floor.
  [[nodiscard]] const Goals& goals() const { return goals_; }
  /// What all searches of the question had found when this turn began.
  [[nodiscard]] const Findings& known() const { return known_; }

  [[nodiscard]] double share() const { return row_->share; }
  void take_role(Role role) {
    book();
    row_ = &row_of(role);
  }

  [[nodiscard]] double spent() const { return spent_; }
  /// What it has been given and has not spent.
  [[nodiscard]] double credit() const { return given_ - spent_; }
  /// How much of that is for this turn.
  [[nodiscard]] double available() const { return std::min(given_, end_of_turn_) - spent_; }
  void charge(double work) { spent_ += work; }

  /// Goes on as soon as so much work is available.
  Pause wait_for(double work) { return {*this, available() >= work, work, work}; }
  /// The same, but ends the turn in any case, so that the findings are passed on.
  Pause next_turn(double work) { return {*this, false, work, work}; }
  /// Lets the other searches work until this one has saved so much, without a claim to spend it.
  Pause save_up(double work) { return {*this, false, work, 0}; }

  /// Of this search, and of those that it has handed subproblems to.
  [[nodiscard]] const std::vector<MethodReport>& reports() const { return reports_; }

 private:
  friend class Portfolio;

  // Enters what has been spent since the last time under the current method.
  void book() {
    if (spent_ > booked_) add_report(reports_, {std::string(row_->method), spent_ - booked_});
    booked_ = spent_;
  }

  Budget budget_;
  double spent_ = 0;
  double booked_ = 0;
  double given_ = std::numeric_limits<double>::infinity();
  double end_of_turn_ = std::numeric_limits<double>::infinity();
  Resources resources_;
  const RoleRow* row_ = &kRoles.front();
  Goals goals_;
  Findings known_;
  std::coroutine_handle<> paused_;
  double wanted_credit_ = 0;
  double next_step_ = 0;
  std::vector<MethodReport> reports_;
};

}  // namespace sdpn::solving
