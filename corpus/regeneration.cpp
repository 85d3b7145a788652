#include "corpus/regeneration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>

#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/verify/difference.hpp"

namespace sdpn::corpus {

std::optional<Generated> regenerate(const Spec& spec, const Row& row, Subject source, const Budget& budget) {
  const Entry* entry = &spec.entry(row.instance);
  if (!entry->recipe || entry->asks_another_question || source.diagram() != nullptr) return std::nullopt;
  Generated generated = entry->recipe->generate(budget);
  if (!generated.answer) return std::nullopt;

  const Instance& made = generated.instance;
  const Instance& found = *source.instance();
  std::optional<std::string> difference = "it has other nodes";
  if (problem_of(made) == problem_of(found) && have_same_nodes(made, found))
    difference = first_difference(made, found);
  if (!difference &&
      !std::ranges::equal(choices_of(made), choices_of(found), {}, &Choice::name, &Choice::name))
    difference = "its choices are in another order";
  if (difference)
    throw InputError(
        fmt::format("the source is not what '{}' makes: {}", entry->recipe->command(), *difference));
  if (row.optimum != generated.answer().optimum)
    throw InputError("the manifest has another optimum than the construction");
  return generated;
}

bool is_narrow(const Instance& instance, const Budget& budget) {
  constexpr std::size_t kWidest = 14;
  return estimate_width(instance, budget).value_or(kWidest + 1) <= kWidest;
}

}  // namespace sdpn::corpus
