#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "libsdpn/solve/kit/products/known_results.hpp"
#include "libsdpn/solve/kit/products/search_space.hpp"
#include "libsdpn/solve/solver.hpp"

// Branch and bound over independent subproblems, with a cache.
namespace sdpn::solving {

/// When a search stops unfinished. What it has found stays in the cache, so a later one takes up from there.
struct Stop {
  double at_work = std::numeric_limits<double>::infinity();  ///< of the space
  /// Asked now and then.
  std::function<bool()> is_cancelled;
};

class AndOrSearch {
 public:
  /// The space must outlive the search.
  AndOrSearch(SearchSpace& space, double cache_bytes) : space_(space), known_(cache_bytes) {}

  struct Request {
    /// A value up to this need only be bounded.
    double floor = kLogZero;
    /// If exact, a solved result is the true optimum in a fraction, and no tie is taken on trust.
    Precision precision = Precision::approximate;
    Stop stop;
  };
  struct Result : Known {
    /// It is solved, or it is at most the floor.
    bool is_finished = false;
  };

  Result solve(SearchSpace::Child subproblem, const Request& request);
  Known recall(SearchSpace::Id id);

 private:
  // A subproblem in progress, and the branch of it that is entered.
  struct Frame {
    SearchSpace::Id id;
    bool is_choice;
    bool is_exact;
    double floor;
    double cap;  // a bound on its value
    std::size_t key;
    std::size_t key_end;
    std::size_t first_branch;
    std::size_t next_branch;
    std::uint64_t number;       // frames before it
    Known found = {};           // by the finished branches; the upper end is not used
    double dropped = kLogZero;  // bounds the branches of a choice that failed
    bool is_in_branch = false;
    std::uint32_t value = 0;
    double bar = kLogZero;  // the branch fails unless it is worth more
    double solved = 0;      // its weight times its solved subproblems
    Rational solved_exactly = 1;
    std::size_t first_pending = 0;
    std::size_t next_pending = 0;

    [[nodiscard]] bool is_branch_exact() const { return is_exact && value != kNone; }
  };
  // A subproblem of an entered branch.
  struct Pending {
    SearchSpace::Id id;
    double bound;
    double later;  // bounds those after it
    std::size_t key;
    std::size_t key_end;
  };

  void push(const Pending& subproblem, double floor, bool is_exact);
  bool enter_next_branch(Frame& frame);
  double list_pending(Frame& frame);
  void take_solved(Frame& frame, const Known& child);
  void finish_branch(Frame& frame);
  void drop_branch(Frame& frame, double bound);
  void leave_branch(Frame& frame);
  [[nodiscard]] double bound_of_untried(const Frame& frame) const;
  Known pop(Known result, bool is_worth_keeping);
  Known pop_finished();
  Known unwind();

  SearchSpace& space_;
  KnownResults known_;
  std::uint64_t frames_so_far_ = 0;
  std::vector<Frame> frames_;
  std::vector<SearchSpace::Branch> branches_;
  std::vector<Pending> pending_;
  std::vector<std::uint32_t> keys_;
  std::vector<SearchSpace::Child> children_;
};

}  // namespace sdpn::solving
