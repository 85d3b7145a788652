// Depth-first AND/OR branch and bound with caching (Marinescu and Dechter, 2009). Each subproblem gets a
// floor: what it must exceed for its branch to beat the best one so far, with the other subproblems at their
// bounds. It comes back solved, or with a bound that is at most the floor. Both are cached, and hold in any
// context.
//
// Floating point cannot order values that are nearly equal. The approximate search drops a branch that is not
// better by one rounding, which the space's error allows for. The exact one drops a branch only if it is
// worse by more than both sides' errors, and compares those that remain as fractions.
#include "libsdpn/solve/kit/products/and_or_search.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace sdpn::solving {

Known AndOrSearch::recall(SearchSpace::Id id) {
  keys_.clear();
  space_.append_key(id, keys_);
  const Known* known = known_.find(keys_);
  return known != nullptr ? *known : Known();
}

AndOrSearch::Result AndOrSearch::solve(SearchSpace::Child subproblem, const Request& request) {
  constexpr std::uint64_t kFramesPerPoll = 64;
  const bool is_exact = request.precision == Precision::exact;
  const Known before = recall(subproblem.id);
  if (before.is_solved() && (!is_exact || before.exact)) return {before, true};
  push({subproblem.id, std::min(subproblem.bound, before.upper), 0, 0, keys_.size()}, request.floor,
       is_exact);
  while (true) {
    Frame& frame = frames_.back();
    if (frame.is_in_branch && frame.next_pending < pending_.size()) {
      const Pending& next = pending_[frame.next_pending];
      push(next, frame.bar - frame.solved - next.later, frame.is_branch_exact());
      if (space_.work > request.stop.at_work ||
          (frames_so_far_ % kFramesPerPoll == 0 && request.stop.is_cancelled()))
        return {unwind(), false};
    } else if (frame.is_in_branch) {
      finish_branch(frame);
    } else if (!enter_next_branch(frame)) {
      Known result = pop_finished();
      if (frames_.empty()) return {std::move(result), true};
      Frame& parent = frames_.back();
      const double bound = parent.solved + result.upper + pending_[parent.next_pending++].later;
      if (bound > parent.bar && result.is_solved() && (result.exact || !parent.is_branch_exact())) {
        take_solved(parent, result);
      } else {
        drop_branch(parent, bound);
      }
    }
  }
}

void AndOrSearch::push(const Pending& subproblem, double floor, bool is_exact) {
  frames_.push_back({subproblem.id, space_.is_choice(subproblem.id), is_exact, floor, subproblem.bound,
                     subproblem.key, subproblem.key_end, branches_.size(), branches_.size(),
                     frames_so_far_++});
  if (is_exact) frames_.back().found.exact = 0;
  space_.append_branches(subproblem.id, branches_);
}

// False if there is none that could matter.
bool AndOrSearch::enter_next_branch(Frame& frame) {
  if (frame.next_branch == branches_.size()) return false;
  if (frame.is_choice) {
    const double margin = frame.is_exact ? -4 * space_.error : space_.rounding;
    frame.bar = std::max(frame.floor, frame.found.lower) + margin;
    if (frame.cap <= frame.bar) return false;
  } else if (frame.floor > frame.found.lower &&
             log_sum(frame.found.lower, bound_of_untried(frame)) <= frame.floor) {
    return false;
  }
  const SearchSpace::Branch branch = branches_[frame.next_branch++];
  frame.value = branch.value;
  if (branch.value == kNone && frame.bar == kLogZero) return true;
  if (branch.bound <= frame.bar) {
    frame.dropped = std::max(frame.dropped, branch.bound);
    return true;
  }
  children_.clear();
  frame.solved = space_.enter(frame.id, branch.value, children_);
  frame.is_in_branch = true;
  frame.first_pending = frame.next_pending = pending_.size();
  double bound = frame.solved;
  for (const SearchSpace::Child& child : children_) bound += child.bound;
  if (bound > frame.bar) bound = list_pending(frame);
  if (bound <= frame.bar) drop_branch(frame, bound);
  return true;
}

// Takes in the subproblems whose values are known, and returns a bound on the branch.
double AndOrSearch::list_pending(Frame& frame) {
  const bool is_exact = frame.is_branch_exact();
  if (is_exact) frame.solved_exactly = space_.exact_weight();
  for (const SearchSpace::Child& child : children_) {
    if (child.is_tight && !is_exact) {
      frame.solved += child.bound;
      continue;
    }
    const std::size_t key = keys_.size();
    space_.append_key(child.id, keys_);
    const Known* known = known_.find(std::span(keys_).subspan(key));
    if (known != nullptr && known->is_solved() && (!is_exact || known->exact)) {
      take_solved(frame, *known);
      keys_.resize(key);
    } else {
      const double bound = known != nullptr ? std::min(child.bound, known->upper) : child.bound;
      pending_.push_back({child.id, bound, 0, key, keys_.size()});
    }
  }
  double later = 0;
  for (std::size_t index = pending_.size(); index-- > frame.first_pending;) {
    pending_[index].later = later;
    later += pending_[index].bound;
  }
  return frame.solved + later;
}

void AndOrSearch::take_solved(Frame& frame, const Known& child) {
  frame.solved += child.lower;
  if (frame.is_branch_exact()) frame.solved_exactly *= *child.exact;
}

void AndOrSearch::finish_branch(Frame& frame) {
  Known& found = frame.found;
  if (frame.value == kNone) {
    frame.cap = std::min(frame.cap, frame.solved);
  } else if (!frame.is_choice) {
    found.lower = log_sum(found.lower, frame.solved);
    if (frame.is_exact) *found.exact += frame.solved_exactly;
  } else if (!frame.is_exact || frame.solved_exactly > *found.exact) {
    found.lower = frame.solved;
    found.best = frame.value;
    if (frame.is_exact) found.exact = frame.solved_exactly;
  }
  leave_branch(frame);
}

// A subproblem's floor was rounded, so its failure may leave the bound a rounding above the bar.
void AndOrSearch::drop_branch(Frame& frame, double bound) {
  bound = std::min(bound, frame.bar);
  if (frame.value == kNone) {
    frame.cap = bound;
  } else {
    frame.dropped = std::max(frame.dropped, bound);
  }
  leave_branch(frame);
}

void AndOrSearch::leave_branch(Frame& frame) {
  if (frame.first_pending < pending_.size()) keys_.resize(pending_[frame.first_pending].key);
  pending_.resize(frame.first_pending);
  frame.is_in_branch = false;
  space_.leave();
}

double AndOrSearch::bound_of_untried(const Frame& frame) const {
  double bound = kLogZero;
  for (const SearchSpace::Branch& branch : std::span(branches_).subspan(frame.next_branch))
    bound = frame.is_choice ? std::max(bound, branch.bound) : log_sum(bound, branch.bound);
  return bound;
}

Known AndOrSearch::pop_finished() {
  Frame& frame = frames_.back();
  Known result = std::move(frame.found);
  const double untried = bound_of_untried(frame);
  if (frame.is_choice) {
    const double others = std::min(frame.cap, std::max(frame.dropped, untried));
    result.upper = result.lower > frame.floor ? result.lower : std::max(result.lower, others);
    if (result.lower <= frame.floor && others > kLogZero) result.exact.reset();
  } else {
    result.upper = log_sum(result.lower, untried);
    if (untried > kLogZero) result.exact.reset();
  }
  // Without a subproblem below it, a frame is as quickly redone as found. A choice's best branch is needed
  // later.
  const bool is_worth_keeping = frames_so_far_ > frame.number + 1 || result.best != kNone;
  return pop(std::move(result), is_worth_keeping);
}

Known AndOrSearch::pop(Known result, bool is_worth_keeping) {
  const Frame& frame = frames_.back();
  if (is_worth_keeping) {
    Known& known = known_.at(std::span(keys_).subspan(frame.key, frame.key_end - frame.key));
    if (result.is_solved()) {
      known = result;
    } else if (!known.is_solved()) {
      if (result.lower > known.lower) known = {result.lower, known.upper, result.best};
      known.upper = std::max(known.lower, std::min(known.upper, result.upper));
    }
  }
  branches_.resize(frame.first_branch);
  frames_.pop_back();
  return result;
}

Known AndOrSearch::unwind() {
  Known child;
  while (!frames_.empty()) {
    Frame& frame = frames_.back();
    Known entered = {kLogZero, kLogZero, frame.value};
    if (frame.is_in_branch) {
      const bool is_last = frame.next_pending + 1 == pending_.size();
      entered.upper = frame.solved + child.upper + pending_[frame.next_pending].later;
      if (is_last && frame.value != kNone) entered.lower = frame.solved + child.lower;
      leave_branch(frame);
    }
    Known result = {frame.found.lower, 0, frame.found.best};
    if (frame.is_choice) {
      if (entered.lower > result.lower) result = entered;
      result.upper = std::max({frame.dropped, entered.upper, bound_of_untried(frame)});
    } else {
      result.upper = log_sum(log_sum(result.lower, entered.upper), bound_of_untried(frame));
      result.lower = log_sum(result.lower, entered.lower);
    }
    result.upper = std::max(result.lower, std::min(result.upper, frame.cap));
    child = pop(std::move(result), true);
  }
  return child;
}

}  // namespace sdpn::solving
