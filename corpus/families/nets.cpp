#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "corpus/families/family.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::corpus {
namespace {

// Numbered nodes with small random rates, and rewards on places that were made near each other.
class RandomNet {
 public:
  RandomNet(const Recipe& recipe, Random& random) : recipe_(recipe), random_(random) {}

  PlaceId place(Tokens tokens = 0) {
    const PlaceId place = builder_.add_place(fmt::format("p{}", ++places_), tokens);
    if (tokens == 0) unmarked_.push_back(place);
    return place;
  }

  void transition(std::span<const PlaceId> inputs, std::span<const PlaceId> outputs, bool controllable) {
    const TransitionId transition =
        builder_.add_transition(fmt::format("t{}", ++transitions_), random_.between(1, 4), controllable);
    for (const PlaceId input : inputs) builder_.add_input(transition, input);
    for (const PlaceId output : outputs) builder_.add_output(transition, output);
  }

  // One of the latest entries, at most a window back.
  std::uint32_t recent(std::size_t count) {
    return static_cast<std::uint32_t>(count - 1 -
                                      random_.below(std::min<std::size_t>(count, recipe_.whole("window"))));
  }

  Generated finish() && {
    std::vector<Reward> rewards(
        std::max<std::size_t>(1, std::size_t{recipe_.size()} * recipe_.whole("rewards") / 100));
    for (Reward& reward : rewards) {
      const std::uint32_t last = random_.below(unmarked_.size());
      reward.places = {unmarked_[last]};
      for (std::uint32_t more = random_.below(recipe_.whole("reward-width")); more > 0; --more)
        reward.places.push_back(unmarked_[recent(last + 1)]);
      reward.value = random_.between(1, 9);
      if (random_.percent(40)) reward.value = -reward.value;
    }
    Net net = std::move(builder_).build();
    net.set_rewards(std::move(rewards));
    return {std::move(net)};
  }

 private:
  const Recipe& recipe_;
  Random& random_;
  NetBuilder builder_;
  std::uint32_t places_ = 0;
  std::uint32_t transitions_ = 0;
  std::vector<PlaceId> unmarked_;
};

// Safe by construction. Each place lies on a thread, and a thread holds at most one token: a cell continues
// the thread of one input, ends that of another, and may start one. Outputs go to new places, or to places
// of the same thread that no cell reads yet, so no cycle can arise. In an occurrence net a cell joins only
// places without a common past.
class ThreadedNet {
 public:
  ThreadedNet(const Recipe& recipe, Random& random, bool occurrence)
      : recipe_(recipe),
        random_(random),
        occurrence_(occurrence),
        net_(recipe, random),
        pasts_(2 * std::size_t{recipe.size()} + 1) {}

  Generated generate() && {
    for (std::uint32_t cell = 0; cell < recipe_.size(); ++cell) add_cell();
    return std::move(net_).finish();
  }

 private:
  struct Open {
    PlaceId place;
    std::uint32_t thread;
  };

  Open take(std::uint32_t index) {
    const Open taken = open_[index];
    open_.erase(open_.begin() + index);
    return taken;
  }

  std::vector<PlaceId> take_inputs(Open first, std::uint32_t join_percent) {
    if (open_.empty() || !random_.percent(join_percent)) return {first.place};
    const std::uint32_t index = net_.recent(open_.size());
    const std::uint32_t other = open_[index].thread;
    if (occurrence_ ? pasts_.find(other) == pasts_.find(first.thread) : other == first.thread)
      return {first.place};
    pasts_.unite(other, first.thread);
    return {first.place, take(index).place};
  }

  PlaceId output_on(std::uint32_t thread) {
    if (!occurrence_ && !open_.empty() && random_.percent(recipe_.whole("conflicts"))) {
      for (int attempt = 0; attempt < 4; ++attempt) {
        if (const Open candidate = open_[net_.recent(open_.size())]; candidate.thread == thread)
          return candidate.place;
      }
    }
    return open_.emplace_back(Open{net_.place(), thread}).place;
  }

  void add_cell() {
    const std::uint32_t concurrency = recipe_.whole("concurrency");
    const bool is_root = open_.empty() || random_.percent(concurrency / 2);
    const Open first = is_root ? Open{net_.place(1), threads_++} : take(net_.recent(open_.size()));
    const std::vector<PlaceId> inputs = take_inputs(first, concurrency);
    const bool forks = random_.percent(concurrency - concurrency / 2);
    if (forks) pasts_.unite(threads_++, first.thread);
    const bool controlled = random_.percent(recipe_.whole("control"));
    const int count = random_.between(2, 3);
    for (int member = 0; member < count; ++member) {
      std::vector outputs = {output_on(first.thread)};
      if (forks) outputs.push_back(output_on(threads_ - 1));
      net_.transition(inputs, outputs, controlled && (member == 0 || random_.percent(30)));
    }
  }

  const Recipe& recipe_;
  Random& random_;
  bool occurrence_;
  RandomNet net_;
  std::vector<Open> open_;
  std::uint32_t threads_ = 0;
  DisjointSets pasts_;
};

}  // namespace

Generated generate_fcon(const Recipe& recipe, Random& random) {
  return ThreadedNet(recipe, random, true).generate();
}

Generated generate_safc(const Recipe& recipe, Random& random) {
  return ThreadedNet(recipe, random, false).generate();
}

// Splits the tasks between two places into a sequence, a choice or a parallel block, until one is left.
Generated generate_workflow(const Recipe& recipe, Random& random) {
  struct Block {
    PlaceId from;
    PlaceId to;
    std::uint32_t tasks;
    bool controllable;  // its first transition
  };
  RandomNet net(recipe, random);
  const PlaceId start = net.place(1);
  for (std::vector<Block> pending = {{start, net.place(), recipe.size(), false}}; !pending.empty();) {
    const Block block = pending.back();
    pending.pop_back();
    if (block.tasks == 1) {
      net.transition(std::array{block.from}, std::array{block.to}, block.controllable);
      continue;
    }
    const std::uint32_t first = 1 + random.below(block.tasks - 1);
    const std::uint32_t second = block.tasks - first;
    if (random.percent(recipe.whole("concurrency"))) {
      const std::array starts = {net.place(), net.place()};
      const std::array ends = {net.place(), net.place()};
      net.transition(std::array{block.from}, starts, block.controllable);
      net.transition(ends, std::array{block.to}, false);
      pending.insert(pending.end(),
                     {{starts[1], ends[1], second, false}, {starts[0], ends[0], first, false}});
    } else if (random.percent(55)) {
      const PlaceId middle = net.place();
      pending.insert(pending.end(),
                     {{middle, block.to, second, false}, {block.from, middle, first, block.controllable}});
    } else {
      pending.insert(pending.end(), {{block.from, block.to, second, random.percent(recipe.whole("control"))},
                                     {block.from, block.to, first, block.controllable}});
    }
  }
  return std::move(net).finish();
}

}  // namespace sdpn::corpus
