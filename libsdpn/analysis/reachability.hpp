#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

namespace sdpn {

using MarkingId = std::uint32_t;
/// The marked places in ascending order, with their tokens.
using Marking = std::vector<std::pair<PlaceId, Tokens>>;

/// Each place's id, with `=n` behind it if it has several tokens.
std::vector<std::string> describe_marking(const Net& net, const Marking& marking);

/// The reachable markings by the firing rule, found breadth first. Marking 0 is the initial one.
class MarkingGraph {
 public:
  struct Step {
    TransitionId transition;
    MarkingId target;
  };

  /// Only the active transitions fire; by default all of positive rate.
  explicit MarkingGraph(const Net& net);
  MarkingGraph(const Net& net, const std::vector<bool>& active);

  /// Finds every marking. Throws InputError, naming a place and a run, if the net is unbounded.
  /// `watch` is told the number of steps so far.
  void complete(const Budget& budget, const std::function<void(std::size_t)>& watch = {});

  enum class Search : std::uint8_t { found, absent, undecided };
  /// Expands markings until one, with its steps known, meets the test; it is then latest(). Gives up after a
  /// fixed amount of work, so the answer does not depend on the machine.
  Search search(const std::function<bool(MarkingId)>& test, const Budget& budget);
  [[nodiscard]] MarkingId latest() const { return steps_.size() - 1; }

  [[nodiscard]] std::uint32_t size() const { return markings_.size(); }
  [[nodiscard]] Marking marking(MarkingId id) const;
  [[nodiscard]] std::span<const Step> steps(MarkingId id) const { return steps_[id]; }
  /// A shortest run from the initial marking.
  [[nodiscard]] std::vector<TransitionId> run_to(MarkingId id) const;

 private:
  struct Origin {
    MarkingId parent;
    TransitionId transition;
    double most_tokens;  // the largest total along the run that leads here
  };

  void expand_next();
  void fire(TransitionId transition, const Marking& from, MarkingId parent);
  void refuse_if_pumping(MarkingId id) const;

  const Net& net_;
  Rows<TransitionId> by_first_input_;  // the last row lists the transitions without inputs
  Interner<Tokens> markings_;          // place, tokens, place, tokens, ...
  std::vector<Origin> origins_;
  Rows<Step> steps_;
  std::vector<Tokens> current_;  // all zeros between expansions
  std::size_t work_ = 0;
};

}  // namespace sdpn
