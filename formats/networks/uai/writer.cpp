#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/networks/kit/written_network.hpp"
#include "formats/registry.hpp"
#include "libsdpn/reduce/anonymous.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

// By the specification, without comments and with the scopes in variable order, as Merlin and toulbar2 need
// it.
namespace sdpn {
namespace {

void warn_of_losses(const BayesNet& network, const Writing& writing) {
  const BayesQuestion& question = network.question();
  if (!is_anonymous(network))
    writing.warn("UAI has no names: variables and states are known by their positions");
  const std::optional<Rational> factor = joint_over_objective(network);
  if (!factor) {
    writing.warn(
        "UAI has only the joint objective, and since the priors of the MAP variables are not uniform, that "
        "is another question");
  } else if (*factor != 1) {
    writing.warn(fmt::format(
        "UAI has only the joint objective: the best assignment is the same, and values are {} times as large",
        abridged(*factor)));
  }
  if (question.threshold)
    writing.warn("UAI has no threshold; for this file it is " +
                 abridged(*question.threshold * factor.value_or(1)));
}

std::string as_markov(const BayesNet& network, const Writing& writing) {
  const Markov markov = markov_of(network);
  std::string out = fmt::format("MARKOV\n{}\n{}\n{}\n", markov.sizes.size(), fmt::join(markov.sizes, " "),
                                markov.factors.size());
  for (const Factor& factor : markov.factors) {
    put(out, std::to_string(factor.scope.size()));
    for (const VariableId id : factor.scope) put(out, ' ', std::to_string(id));
    put(out, '\n');
  }
  bool has_fraction = false;
  for (const Factor& factor : markov.factors) {
    put(out, '\n', std::to_string(factor.entries.size()));
    for (const Rational& entry : factor.entries) {
      check_growth(out, writing.budget);
      const std::optional<std::string> decimal = exact_decimal(entry);
      has_fraction = has_fraction || !decimal;
      put(out, &entry == &factor.entries.front() ? '\n' : ' ', decimal ? *decimal : entry.to_string());
    }
    put(out, '\n');
  }
  if (has_fraction)
    writing.warn(
        "no decimals give this product, so one factor has fractions, which other tools may not read");
  return out;
}

std::string as_bayes(const BayesNet& network, const Budget& budget) {
  const std::string count = std::to_string(network.variable_count());
  std::string out;
  put(out, "BAYES\n", count, '\n');
  for (const Variable& variable : network.variables())
    put(out, &variable == &network.variable(0) ? "" : " ", std::to_string(variable.states.size()));
  put(out, '\n', count, '\n');
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    put(out, std::to_string(network.variable(id).parents.size() + 1));
    for (const VariableId parent : network.variable(id).parents) put(out, ' ', std::to_string(parent));
    put(out, ' ', std::to_string(id), '\n');
  }
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    put(out, '\n', std::to_string(network.variable(id).table.size()), '\n');
    for (std::size_t row = 0; row < network.variable(id).row_count(); ++row) {
      bayes::put_row(out, bayes::Tables(network), id, row, " ", budget);
      put(out, '\n');
    }
  }
  return out;
}

// toulbar2 takes a leading 1 for a count of samples, and so "1 0 s" for a sample without evidence. It reads
// the observation if that stands twice, and so do Merlin and daoopt, which keep evidence by variable.
std::string evidence_text(std::vector<Observation> observed) {
  if (observed.size() == 1 && observed.front().variable == 0) observed.push_back(observed.front());
  std::string text = std::to_string(observed.size());
  for (const auto& [variable, state] : observed) text += fmt::format(" {} {}", variable, state);
  return text + '\n';
}

}  // namespace

Written write_uai(const Instance& instance, const Writing& writing) {
  const auto& network = std::get<BayesNet>(instance);
  warn_of_losses(network, writing);
  std::string out = network.is_weighted() ? as_markov(network, writing) : as_bayes(network, writing.budget);
  const std::vector<Observation> observed = asked_evidence(network);
  std::string query = std::to_string(network.question().map.size());
  for (const VariableId variable : network.question().map) query += fmt::format(" {}", variable);
  const bool asks = !observed.empty() || !network.question().map.empty();
  return {std::move(out),
          {{".evid", evidence_text(observed)}, {".query", query + '\n'}},
          asks ? "UAI's evidence and MAP variables go into files of their own, which a stream cannot have; "
                 "use -o FILE"
               : ""};
}

}  // namespace sdpn
