#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "libsdpn/solve/portfolio/allowance.hpp"
#include "libsdpn/solve/portfolio/resumable.hpp"

// The one scheduler: it shares the work on a maximum among several searches.
namespace sdpn::solving {

/// One method at work on one question.
class Search {
 public:
  Search() = default;
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Called once. It returns when it has no more to offer, and throws LimitError to give up with a cause.
  virtual Resumable<> run(Allowance& allowance) = 0;
  /// Asked after every turn, also after one that threw. Nothing if it has no assignment yet.
  [[nodiscard]] virtual std::optional<Findings> findings() const = 0;
};

/// A search that meets a hard subproblem gives it a portfolio of its own, and pays for that one's work.
class Portfolio {
 public:
  /// `start` is what is known without any search. The payer must outlive it.
  Portfolio(Findings start, Allowance& payer);
  Portfolio(const Portfolio&) = delete;
  Portfolio& operator=(const Portfolio&) = delete;
  ~Portfolio();

  /// Within a round, those that were added first go first.
  void add(Role role, std::unique_ptr<Search> search);

  /// Until there is such a proof, or the goals are met. Only the search that achieved this is then kept, for
  /// a later call. If all give up, it throws the first one's LimitError.
  Resumable<> run(CurrentGoals goals, Proof needed, std::function<void()> after_round = {});

  /// The best of all searches. They hold also after an exception.
  [[nodiscard]] const Findings& findings() const { return findings_; }
  /// The role of the search that improved them last.
  [[nodiscard]] std::optional<Role> last_contributor() const { return last_contributor_; }
  [[nodiscard]] double work() const { return work_; }

 private:
  struct Job;

  std::vector<Job*> begin_round();
  void play(const std::vector<Job*>& due, const Goals& goals, Proof needed);
  void play_side_by_side(const std::vector<Job*>& due, Proof needed) const;
  void take_in(Job& job);
  MethodReport merge(Job& job);
  static void retire(Job& job);
  [[nodiscard]] bool is_answered(const Goals& goals, Proof needed) const;

  Allowance& payer_;
  Findings findings_;
  std::vector<std::unique_ptr<Job>> jobs_;
  const Job* holder_ = nullptr;  // of the best assignment
  std::optional<Role> last_contributor_;
  std::exception_ptr first_limit_;
  double clock_ = 0;  // the work that the largest share has been given
  double work_ = 0;
};

}  // namespace sdpn::solving
