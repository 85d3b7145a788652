// One path down the AND/OR graph, without backtracking. All terms are non-negative, so whatever a sum leaves
// out, the result is a lower bound.
#include "libsdpn/solve/kit/products/descent.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace sdpn::solving {
namespace {

class Walk {
 public:
  Walk(SearchSpace& space, AndOrSearch& search, const Descent& descent)
      : space_(space), search_(search), descent_(descent) {}

  Candidate run() {
    while (!open_.empty() && lower_ > kLogZero) {
      const SearchSpace::Child next = open_.back();
      open_.pop_back();
      if (space_.is_choice(next.id)) {
        branch(next.id, favourite_of(next));
      } else if (!descent_.solved) {
        add_sum(next);
      }
    }
    Candidate candidate = {space_.assignment(), lower_};
    for (; entered_ > 0; --entered_) space_.leave();
    return candidate;
  }

 private:
  std::uint32_t favourite_of(const SearchSpace::Child& choice) {
    if (descent_.guide != nullptr)
      return choice.id == SearchSpace::kWhole ? 0 : descent_.guide->at(space_.variable_of(choice.id));
    if (choice.is_tight && descent_.solved != Precision::exact) return kNone;
    if (!descent_.solved) return search_.recall(choice.id).best;
    const AndOrSearch::Result result = search_.solve(choice, {kLogZero, *descent_.solved, descent_.stop});
    if (!result.is_finished) lower_ = kLogZero;
    return result.best;
  }

  // A search's first terms can be far below those that a guide leads to.
  void add_sum(const SearchSpace::Child& sum) {
    const bool is_late = space_.work > descent_.stop.at_work || descent_.stop.is_cancelled();
    const Known known = sum.is_tight ? Known{sum.bound, sum.bound}
                        : is_late    ? search_.recall(sum.id)
                                     : Known(search_.solve(sum, {.stop = descent_.stop}));
    if (known.is_solved() || (known.lower > kLogZero && descent_.guide == nullptr)) {
      lower_ += known.lower;
    } else {
      branch(sum.id, descent_.guide != nullptr ? descent_.guide->at(space_.variable_of(sum.id)) : kNone);
    }
  }

  // The favourite, or else the first branch that is not known to be 0.
  void branch(SearchSpace::Id id, std::uint32_t favourite) {
    std::vector<SearchSpace::Branch> branches;
    space_.append_branches(id, branches);
    std::erase_if(branches,
                  [](const SearchSpace::Branch& one) { return one.value == kNone || one.bound == kLogZero; });
    std::stable_partition(branches.begin(), branches.end(),
                          [&](const SearchSpace::Branch& one) { return one.value == favourite; });
    const std::size_t before = open_.size();
    for (const SearchSpace::Branch& one : branches) {
      const double weight = space_.enter(id, one.value, open_);
      const auto is_zero = [&](const SearchSpace::Child& child) {
        return child.bound == kLogZero || search_.recall(child.id).upper == kLogZero;
      };
      if (weight > kLogZero && std::ranges::none_of(std::span(open_).subspan(before), is_zero)) {
        lower_ += weight;
        ++entered_;
        return;
      }
      open_.resize(before);
      space_.leave();
    }
    lower_ = kLogZero;
  }

  SearchSpace& space_;
  AndOrSearch& search_;
  const Descent& descent_;
  std::vector<SearchSpace::Child> open_ = {{SearchSpace::kWhole, SearchSpace::kNoBound}};
  std::size_t entered_ = 0;
  double lower_ = 0;
};

}  // namespace

Candidate descend(SearchSpace& space, AndOrSearch& search, const Descent& descent) {
  return Walk(space, search, descent).run();
}

}  // namespace sdpn::solving
