#include "corpus/report/comparison.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>

#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

QuestionSet in_both(const QuestionSet& one, const QuestionSet& other) {
  QuestionSet both;
  std::ranges::set_intersection(one, other, std::inserter(both, both.end()));
  return both;
}

}  // namespace

std::vector<QuestionSet> shared_sets(const std::vector<QuestionSet>& of_solvers) {
  if (of_solvers.size() < 2) return {};
  std::vector<QuestionSet> sets = {of_solvers.front()};
  for (std::size_t one = 1; one < of_solvers.size(); ++one) {
    sets.front() = in_both(sets.front(), of_solvers[one]);
    for (std::size_t other = 0; other < one; ++other)
      sets.push_back(in_both(of_solvers[one], of_solvers[other]));
  }
  std::erase(sets, QuestionSet());
  sort_unique(sets);
  std::ranges::stable_sort(sets, std::greater(), [](const QuestionSet& set) { return set.size(); });
  return sets;
}

}  // namespace sdpn::corpus
