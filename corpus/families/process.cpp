// Process models as the inductive miners make them. A block is a piece of net from one place to another,
// and is split into a sequence, a choice, a parallel block or a loop until one activity is left. No block
// puts a token back on its first place or takes one from its last, so blocks can share those places. Only
// joins have several inputs, and nothing else consumes from these. So the net is sound, safe and free-choice.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "corpus/families/family.hpp"
#include "formats/nets/recorders.hpp"
#include "libsdpn/analysis/structure.hpp"

namespace sdpn::corpus {
namespace {

class ProcessModel {
 public:
  ProcessModel(const Recipe& recipe, Random& random) : recipe_(recipe), random_(random) {}

  Generated generate() && {
    const PlaceId source = builder_.add_place("source", 1);
    const PlaceId sink = builder_.add_place("sink");
    for (pending_ = {{source, sink, recipe_.size(), false}}; !pending_.empty();) {
      const Block block = pending_.back();
      pending_.pop_back();
      expand(block);
    }
    Net net = std::move(builder_).build();
    look_.final_markings = {{{sink, 1}}};
    net.set_look(std::move(look_));
    choose_controls(net);
    return {with_rewards(std::move(net))};
  }

 private:
  struct Block {
    PlaceId from;
    PlaceId to;
    std::uint32_t activities;
    bool may_be_skipped;  // at most one skip joins two places, and the whole process has none
  };

  PlaceId place() { return builder_.add_place(fmt::format("p{}", ++places_)); }

  // Without a label it is silent.
  TransitionId step(std::span<const PlaceId> inputs, std::span<const PlaceId> outputs, std::string label) {
    const TransitionId transition =
        builder_.add_transition(fmt::format("t{}", look_.transitions.size() + 1), random_.between(1, 9));
    for (const PlaceId input : inputs) builder_.add_input(transition, input);
    for (const PlaceId output : outputs) builder_.add_output(transition, output);
    const bool silent = label.empty();
    look_.transitions.push_back({std::move(label), std::nullopt, silent});
    return transition;
  }

  void silent_step(PlaceId from, PlaceId to) { step(std::array{from}, std::array{to}, {}); }

  void activity(PlaceId from, PlaceId to) {
    activities_.push_back(step(std::array{from}, std::array{to}, fmt::format("A{}", activities_.size() + 1)));
  }

  // The body has most of the activities, and the way back may be silent.
  void loop(const Block& block) {
    const PlaceId start = place();
    const PlaceId end = place();
    silent_step(block.from, start);
    silent_step(end, block.to);
    const std::uint32_t redo = random_.below(std::min<std::uint32_t>(block.activities, 3));
    if (redo == 0) silent_step(end, start);
    if (redo > 0) pending_.push_back({end, start, redo, false});
    pending_.push_back({start, end, block.activities - redo, false});
  }

  void expand(const Block& block) {
    if (block.may_be_skipped && random_.percent(recipe_.whole("skips"))) silent_step(block.from, block.to);
    if (random_.percent(recipe_.whole("loops"))) return loop(block);
    if (block.activities == 1) return activity(block.from, block.to);
    const std::uint32_t first = 1 + random_.below(block.activities - 1);
    const std::uint32_t second = block.activities - first;
    if (random_.percent(recipe_.whole("concurrency"))) {
      const std::array starts = {place(), place()};
      const std::array ends = {place(), place()};
      step(std::array{block.from}, starts, {});
      step(ends, std::array{block.to}, {});
      pending_.insert(pending_.end(),
                      {{starts[1], ends[1], second, true}, {starts[0], ends[0], first, true}});
    } else if (random_.percent(recipe_.whole("choices"))) {
      pending_.insert(pending_.end(),
                      {{block.from, block.to, second, false}, {block.from, block.to, first, false}});
    } else {
      const PlaceId middle = place();
      pending_.insert(pending_.end(), {{middle, block.to, second, true}, {block.from, middle, first, true}});
    }
  }

  // So many per hundred activities, but at least one unless the dial is 0.
  [[nodiscard]] std::size_t share(std::string_view dial) const {
    const std::size_t percentage = recipe_.whole(dial);
    return percentage == 0 ? 0 : std::max<std::size_t>(1, activities_.size() * percentage / 100);
  }

  // Activities with an alternative come first: switching off any other just stops the process.
  void choose_controls(Net& net) {
    const Rows<TransitionId> consumers = consumers_of(net);
    std::vector<TransitionId> order = activities_;
    random_.shuffle(order);
    std::stable_partition(order.begin(), order.end(), [&](TransitionId each) {
      return consumers[net.inputs(each).front().place].size() > 1;
    });
    order.resize(share("control"));
    for (const TransitionId transition : order) net.set_controllable(transition, true);
  }

  Net with_rewards(Net net) {
    const Rows<TransitionId> producers = producers_of(net);
    std::vector<TransitionId> rewarded = activities_;
    random_.shuffle(rewarded);
    rewarded.resize(share("rewards"));
    std::vector<Reward> rewards;
    std::vector<Recorder> recorders;
    for (const TransitionId transition : rewarded) {
      PlaceId paid = net.outputs(transition).front().place;
      if (producers[paid].size() > 1) {
        paid = net.place_count() + count_of(recorders);
        recorders.push_back({net.transition_look(transition).label, {transition}});
      }
      const int amount = random_.between(1, 9);
      rewards.push_back({{paid}, rewards.size() % 2 == 0 ? amount : -amount});
    }
    if (!recorders.empty()) net = with_recorders(net, recorders);
    net.set_rewards(std::move(rewards));
    return net;
  }

  const Recipe& recipe_;
  Random& random_;
  NetBuilder builder_;
  NetLook look_;
  std::vector<Block> pending_;
  std::vector<TransitionId> activities_;
  std::uint32_t places_ = 0;
};

}  // namespace

Generated generate_process(const Recipe& recipe, Random& random) {
  return ProcessModel(recipe, random).generate();
}

}  // namespace sdpn::corpus
