#include "corpus/run/strategy_answer.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "formats/questions/strategy.hpp"
#include "formats/reports/strategy.hpp"

namespace sdpn::corpus {
namespace {

// Without the properties that restore our names, the file reads as it does to other programs.
std::string without_own_names(std::string text) {
  for (const std::string_view key : {"sdpn_name", "sdpn_states"}) {
    for (std::size_t at = text.find(key); at != std::string::npos; at = text.find(key, at))
      text.replace(at, key.find('_'), "note");
  }
  return text;
}

// Both readings of the file have its order of nodes and states, so a witness of one is a witness of the
// other.
std::string in_own_names(const std::string& file, const std::string& strategy, const Budget& budget) {
  const ReadOptions options;
  const auto diagram_in = [&](std::string text) {
    return std::get<DiagramDocument>(read_any(std::move(text), "question", options, budget)).diagram;
  };
  const Diagram as_others_see_it = diagram_in(without_own_names(file));
  StrategyBuilder builder(as_others_see_it, budget);
  builder.read_json({strategy, "output", options, budget});
  return Json::object(witness_members(diagram_in(file), std::move(builder).build(), budget)).text();
}

}  // namespace

Lifted lift_strategy(const Diagram& diagram, Format format, const Answer& answer, const SolveOptions& options,
                     const Budget& budget) {
  if (!answer.has_witness) return {};
  if (answer.strategy.empty())
    throw InputError("it got an influence diagram, so its witness must be JSON with a 'strategy'");
  Answer own = answer;
  own.named.clear();  // which would let it pass for a strategy of the net's diagram
  try {
    return lift_answer(diagram, own, format, options, budget);
  } catch (const InputError&) {
    const std::string file = write(diagram, format, {}, budget);
    if (without_own_names(file) == file) throw;
    own.strategy = in_own_names(file, answer.strategy, budget);
    return lift_answer(diagram, own, format, options, budget);
  }
}

}  // namespace sdpn::corpus
