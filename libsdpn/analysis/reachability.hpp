#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/analysis/firing.hpp"
#include "libsdpn/support/lists.hpp"

// Every interleaving of a net.
namespace sdpn {

using MarkingId = std::uint32_t;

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

  /// Starts again, and keeps at most one token on each place that nothing consumes. That changes no step.
  void cap_sinks();
  /// Per place, how many tokens cap_sinks() keeps instead of one.
  void set_caps(std::vector<Tokens> caps) { caps_ = std::move(caps); }

  /// Drops those of the enabled transitions that need not fire in the marking.
  using Selector = std::function<void(const Marking&, std::vector<TransitionId>&)>;

  /// Finds every marking, with the sinks capped if one of them is unbounded. Throws InputError, naming a
  /// place and a run, if another place is. `watch` is told the number of steps so far.
  void complete(const Budget& budget, const std::function<void(std::size_t)>& watch = {},
                const Selector& select = {});

  enum class Search : std::uint8_t { found, absent, undecided };
  /// Expands markings until one, with its steps known, meets the test; it is then latest(). Gives up after a
  /// fixed amount of work, so the answer does not depend on the machine.
  Search search(const std::function<bool(MarkingId)>& test, const Budget& budget);
  [[nodiscard]] MarkingId latest() const { return steps_.size() - 1; }

  [[nodiscard]] std::uint32_t size() const { return markings_.size(); }
  [[nodiscard]] Marking marking(MarkingId id) const { return unpacked(markings_[id]); }
  [[nodiscard]] std::span<const Step> steps(MarkingId id) const { return steps_[id]; }
  [[nodiscard]] const Rows<Step>& all_steps() const { return steps_; }
  /// A shortest run from the initial marking.
  [[nodiscard]] std::vector<TransitionId> run_to(MarkingId id) const;

 private:
  struct Origin {
    MarkingId parent;
    TransitionId transition;
    double most_tokens;  // the largest total along the run that leads here
  };

  void start();
  MarkingId number(Marking marking, MarkingId parent, TransitionId transition);
  void expand_next(const Selector& select = {});
  [[nodiscard]] bool pumps_sinks(MarkingId id) const;

  const Net& net_;
  FiringRule rule_;
  bool caps_sinks_ = false;
  std::vector<Tokens> caps_;
  Interner<Tokens> markings_;
  std::vector<Origin> origins_;
  Rows<Step> steps_;
  std::vector<Tokens> words_;
  std::size_t work_ = 0;
};

}  // namespace sdpn
