#include "libsdpn/verify/correspondence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::vector<std::uint32_t> value_map(const Instance& expected, const Instance& found, std::size_t ours,
                                     std::size_t theirs) {
  if (problem_of(expected) != Problem::bayes) return {0, 1};
  const auto states = [](const Instance& instance, std::size_t choice) -> const std::vector<std::string>& {
    const auto& network = std::get<BayesNet>(instance);
    return network.variable(network.question().map[choice]).states;
  };
  std::vector<std::uint32_t> values;
  for (const std::string& state : states(expected, ours))
    values.push_back(position_of(states(found, theirs), state));
  return values;
}

}  // namespace

Correspondence::Correspondence(const Instance& expected, const Instance& found) {
  const std::vector<Choice> ours = choices_of(expected);
  const std::vector<Choice> theirs = choices_of(found);
  Names names;
  for (const Choice& choice : theirs) names.intern(choice.name);
  for (std::size_t i = 0; i < ours.size() && !mismatch_; ++i) {
    const std::optional<std::uint32_t> position = names.find(ours[i].name);
    if (!position) {
      mismatch_ = fmt::format("the target offers no choice for {}", quote(ours[i].name));
      break;
    }
    std::vector<std::uint32_t>& values = values_.emplace_back(value_map(expected, found, i, *position));
    positions_.push_back(*position);
    const auto offered = [&](std::uint32_t value) {
      return contains(theirs[*position].allowed, values[value]);
    };
    if (ours[i].allowed.size() != theirs[*position].allowed.size() ||
        !std::ranges::all_of(ours[i].allowed, offered)) {
      mismatch_ = fmt::format("the target offers other states for {}", quote(ours[i].name));
    }
  }
  if (!mismatch_ && ours.size() != theirs.size()) {
    mismatch_ =
        fmt::format("the target has {}, and should have {}", counted(theirs.size(), "choice"), ours.size());
  }
}

Witness Correspondence::operator()(const Witness& ours) const {
  Witness theirs(ours.size());
  for (std::size_t i = 0; i < ours.size(); ++i) theirs[positions_[i]] = values_[i][ours[i]];
  return theirs;
}

}  // namespace sdpn
