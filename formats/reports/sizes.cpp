#include "formats/reports/sizes.hpp"

#include <algorithm>
#include <cstddef>
#include <variant>

#include "formats/io/strings.hpp"
#include "libsdpn/model/smt_script.hpp"

namespace sdpn {

std::vector<std::pair<std::string_view, Rational>> sizes_of(const Instance& instance) {
  if (const auto* net = std::get_if<Net>(&instance)) {
    Rational tokens;
    for (PlaceId place = 0; place < net->place_count(); ++place) tokens += net->tokens(place);
    return {{"places", net->place_count()},
            {"transitions", net->transition_count()},
            {"arcs", net->arc_count()},
            {"tokens", tokens},
            {"controllable", net->controllable_transitions().size()},
            {"rewards", net->rewards().size()}};
  }
  if (const auto* network = std::get_if<BayesNet>(&instance)) {
    std::size_t arcs = 0;
    for (const Variable& variable : network->variables()) arcs += variable.parents.size();
    return {{"variables", network->variable_count()},
            {"arcs", arcs},
            {"entries", network->entry_count()},
            {"max_parents", network->max_parents()}};
  }
  if (const auto* formula = std::get_if<Cnf>(&instance)) {
    return {{"variables", formula->variable_count()},
            {"clauses", formula->clause_count()},
            {"longest_clause", formula->longest_clause()}};
  }
  const SmtScript& script = std::get<SmtProblem>(instance).script();
  return {{"controllable", script.policy.size()}, {"assertions", script.assertions.size()}};
}

std::string describe_size(const Instance& instance) {
  std::string text;
  for (const auto& [key, size] : sizes_of(instance))
    put(text, text.empty() ? "" : ", ", key, ' ', size.to_string());
  std::ranges::replace(text, '_', ' ');
  return text;
}

}  // namespace sdpn
