// The slice of the initial marking, made smaller by the rules of Esparza, Hoffmann and Saha (see slice.cpp):
//  - a transition that gives back what it takes only delays the run, and goes;
//  - transitions with the same arcs and no control become one;
//  - a free cell may fire at any time, so also as a part of each transition that enables it.
// The last rule is used only where it leaves fewer transitions. A block with one entry and one exit becomes
// one transition, loops and parallel branches included, unless it has a reward or a policy can stop it.
#include "libsdpn/analysis/decisions/reduced_net.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <utility>

#include "libsdpn/analysis/decisions/slice.hpp"
#include "libsdpn/analysis/firing.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

class NetReduction {
 public:
  NetReduction(const Net& net, std::vector<Reward> rewards)
      : net_(net), rewards_(std::move(rewards)), places_(net.place_count()) {
    std::vector<PlaceId> wanted;
    for (const Reward& reward : rewards_) append(wanted, reward.places);
    sort_unique(wanted);
    for (const PlaceId place : wanted) places_[place].is_wanted = true;
    Slicer slicer(net);
    slicer.start_at(initial_marking(net));
    slice_ = slicer.slice_for(wanted);
    for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
      if (slice_.roles[transition] == Slice::Role::ignored) continue;
      Step step = {{},
                   {},
                   net.rate(transition),
                   net.is_controllable(transition) ? transition : kNone,
                   slice_.roles[transition] == Slice::Role::free};
      for (const Arc& arc : net.inputs(transition)) step.inputs.emplace_back(arc.place, arc.weight);
      for (const Arc& arc : net.outputs(transition)) {
        if (slice_.read[arc.place] || places_[arc.place].is_wanted)
          step.outputs.emplace_back(arc.place, arc.weight);
      }
      add(std::move(step));
    }
  }

  ReducedNet run() && {
    for (; !pending_.empty(); pending_.pop_front()) {
      places_[pending_.front()].is_pending = false;
      fuse_cell_of(pending_.front());
    }
    return std::move(*this).as_net();
  }

 private:
  // Beyond this many steps at a place, or outputs of a step, the rules would take quadratic time.
  static constexpr std::size_t kWidest = 32;

  struct Step {
    Marking inputs;
    Marking outputs;
    Rational rate;  // 0 once it is removed
    TransitionId control;
    bool is_free;
  };

  struct Neighbours {
    std::vector<std::uint32_t> steps;  // removed ones among them
    std::size_t count = 0;
  };

  struct Place {
    Neighbours producers;
    Neighbours consumers;
    bool is_wanted = false;
    bool is_pending = false;
  };

  // One of the things that a cell can do.
  struct Outcome {
    Marking outputs;
    Rational probability;
  };

  template <class Visit>
  void for_each_list(const Step& step, const Visit& visit) {
    const auto at = [&](PlaceId place, Neighbours& list) {
      visit(list);
      if (!std::exchange(places_[place].is_pending, true)) pending_.push_back(place);
    };
    for (const auto& arc : step.inputs) at(arc.first, places_[arc.first].consumers);
    for (const auto& arc : step.outputs) at(arc.first, places_[arc.first].producers);
  }

  void add(Step step) {
    if (step.inputs == step.outputs) return;
    std::vector<Tokens> key = {step.control, step.inputs.size()};
    pack(step.inputs, key);
    pack(step.outputs, key);
    const std::uint32_t index = keys_.intern(key).index;
    step_of_key_.resize(keys_.size(), kNone);
    if (const std::uint32_t twin = step_of_key_[index]; twin != kNone && !steps_[twin].rate.is_zero()) {
      steps_[twin].rate += step.rate;
      return;
    }
    step_of_key_[index] = count_of(steps_);
    for_each_list(step, [&](Neighbours& list) {
      list.steps.push_back(count_of(steps_));
      ++list.count;
    });
    steps_.push_back(std::move(step));
  }

  Step remove(std::uint32_t index) {
    for_each_list(steps_[index], [](Neighbours& list) { --list.count; });
    return std::exchange(steps_[index], {});
  }

  const std::vector<std::uint32_t>& remaining(Neighbours& list) {
    std::erase_if(list.steps, [&](std::uint32_t index) { return steps_[index].rate.is_zero(); });
    return list.steps;
  }

  // Whether the inputs of the place's consumers are marked only all at once, by the same other steps, and
  // serve nothing but that free cell.
  bool is_inner(PlaceId place) {
    const std::vector<std::uint32_t>& cell = remaining(places_[place].consumers);
    const std::vector<std::uint32_t>& producers = remaining(places_[place].producers);
    const Marking& inputs = steps_[cell.front()].inputs;
    const auto is_private = [&](const auto& arc) {
      const Place& input = places_[arc.first];
      return !input.is_wanted && net_.tokens(arc.first) == 0 && input.consumers.count == cell.size() &&
             input.producers.count == producers.size();
    };
    const auto is_member = [&](std::uint32_t index) {
      return steps_[index].is_free && steps_[index].inputs == inputs && is_small(steps_[index]);
    };
    const auto enables = [&](std::uint32_t index) {
      return is_small(steps_[index]) && steps_[index].inputs != inputs &&
             std::ranges::includes(steps_[index].outputs, inputs);
    };
    return std::ranges::all_of(cell, is_member) && std::ranges::all_of(producers, enables) &&
           std::ranges::all_of(inputs, is_private);
  }

  // The weights of two such steps can be added.
  static bool is_small(const Step& step) {
    return step.inputs.size() <= kWidest && step.outputs.size() <= kWidest &&
           std::ranges::all_of(step.outputs, [](const auto& arc) { return arc.second <= UINT32_MAX; });
  }

  // None if a policy has a say in them.
  [[nodiscard]] std::vector<Outcome> outcomes_of(std::span<const std::uint32_t> cell) const {
    const auto is_plain = [&](std::uint32_t index) { return steps_[index].control == kNone; };
    const Marking& first = steps_[cell.front()].outputs;
    if (std::ranges::any_of(cell, is_plain) &&
        std::ranges::all_of(cell, [&](std::uint32_t index) { return steps_[index].outputs == first; }))
      return {{first, 1}};
    if (!std::ranges::all_of(cell, is_plain)) return {};
    Rational total;
    for (const std::uint32_t index : cell) total += steps_[index].rate;
    std::vector<Outcome> outcomes;
    for (const std::uint32_t index : cell)
      outcomes.push_back({steps_[index].outputs, steps_[index].rate / total});
    return outcomes;
  }

  // A control belongs to one step. And copies of a fork would tangle its branches, which then never vanish.
  [[nodiscard]] bool can_copy(const Step& producer, const Marking& inputs) const {
    const auto is_read = [&](const auto& arc) { return slice_.read[arc.first]; };
    return producer.control == kNone &&
           std::ranges::count_if(producer.outputs, is_read) == std::ssize(inputs);
  }

  static Marking after_firing(Marking marking, const Marking& inputs, const Marking& outputs) {
    std::erase_if(marking, [&](const auto& held) { return std::ranges::binary_search(inputs, held); });
    for (const auto& arc : outputs) {
      const auto at = std::ranges::lower_bound(marking, arc.first, {}, &Marking::value_type::first);
      if (at != marking.end() && at->first == arc.first) {
        at->second += arc.second;
      } else {
        marking.insert(at, arc);
      }
    }
    return marking;
  }

  void fuse_cell_of(PlaceId place) {
    Place& own = places_[place];
    const auto is_narrow = [](const Neighbours& list) { return list.count > 0 && list.count <= kWidest; };
    if (!is_narrow(own.producers) || !is_narrow(own.consumers) || !is_inner(place)) return;
    const std::vector<std::uint32_t> cell = own.consumers.steps;
    const std::vector<std::uint32_t> producers = own.producers.steps;
    const Marking inputs = steps_[cell.front()].inputs;
    const std::vector<Outcome> outcomes = outcomes_of(cell);
    if (outcomes.empty()) return;
    if (outcomes.size() > 1 && (producers.size() > 1 || !can_copy(steps_[producers.front()], inputs))) return;

    for (const std::uint32_t index : cell) remove(index);
    for (const std::uint32_t index : producers) {
      const Step first = remove(index);
      for (const Outcome& outcome : outcomes) {
        add({first.inputs, after_firing(first.outputs, inputs, outcome.outputs),
             first.rate * outcome.probability, first.control, first.is_free});
      }
    }
  }

  ReducedNet as_net() && {
    NetBuilder builder;
    std::vector<PlaceId> renumbered(places_.size(), kNone);
    for (PlaceId place = 0; place < places_.size(); ++place) {
      if (places_[place].is_wanted || places_[place].consumers.count > 0)
        renumbered[place] = builder.add_place('p' + std::to_string(place), net_.tokens(place));
    }
    std::vector<TransitionId> controls;
    for (Step& step : steps_) {
      if (step.rate.is_zero()) continue;
      const TransitionId transition = builder.add_transition('t' + std::to_string(controls.size()),
                                                             std::move(step.rate), step.control != kNone);
      controls.push_back(step.control);
      for (const auto& [place, weight] : step.inputs)
        builder.add_input(transition, renumbered[place], weight);
      for (const auto& [place, weight] : step.outputs) {
        if (renumbered[place] != kNone) builder.add_output(transition, renumbered[place], weight);
      }
    }
    for (Reward& reward : rewards_) {
      for (PlaceId& place : reward.places) place = renumbered[place];
    }
    Net net = std::move(builder).build();
    net.set_rewards(std::move(rewards_));
    const double work = 5 + 0.08 * static_cast<double>(net_.arc_count()) +
                        0.6 * static_cast<double>(steps_.size() + controls.size());
    return {std::move(net), std::move(controls), work};
  }

  const Net& net_;
  std::vector<Reward> rewards_;
  Slice slice_;
  std::vector<Place> places_;
  std::vector<Step> steps_;
  Interner<Tokens> keys_;  // a control and the arcs
  std::vector<std::uint32_t> step_of_key_;
  std::deque<PlaceId> pending_;  // those whose steps have changed
};

}  // namespace

ReducedNet reduced_net(const Net& net, std::vector<Reward> rewards) {
  return NetReduction(net, std::move(rewards)).run();
}

}  // namespace sdpn
