#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/detail/interner.hpp>
#include <sdpn/rational.hpp>

// Bayesian networks, and the marginal MAP questions on them.
namespace sdpn {

using VariableId = std::uint32_t;
using StateId = std::uint32_t;

struct Variable {
  std::string name;
  std::vector<std::string> states;
  std::vector<VariableId> parents;
  /// One row of `states.size()` entries per setting of the parents, the last parent changing fastest.
  std::vector<Rational> table;
  /// Other tools' notes, such as `position = (10, 20)`.
  std::vector<std::string> properties = {};

  [[nodiscard]] std::size_t row_count() const { return table.size() / states.size(); }
  [[nodiscard]] std::span<const Rational> row(std::size_t index) const {
    return std::span(table).subspan(index * states.size(), states.size());
  }
};

struct Observation {
  VariableId variable = 0;
  StateId state = 0;

  auto operator<=>(const Observation&) const = default;
};

enum class Objective : std::uint8_t {
  joint,        ///< P(f, e)
  conditional,  ///< P(e | f); the MAP variables are roots, and f has a positive prior
};

struct BayesQuestion {
  std::vector<Observation> evidence;
  std::vector<VariableId> map;
  Objective objective = Objective::joint;
  std::optional<Rational> threshold;

  bool operator==(const BayesQuestion&) const = default;
};

/// What lets a network stand for a product of factors, whose values need not be probabilities.
struct Weighting {
  /// Every value, and the threshold, is this positive number times a probability.
  Rational scale = 1;
  /// Observations that belong to the model, and so to the evidence of every question.
  std::vector<Observation> factors = {};

  bool operator==(const Weighting&) const = default;
};

/// A Bayesian network with its question. The constructor and the setters throw InputError.
class BayesNet {
 public:
  /// Each row is a list of non-negative weights, and is divided by its sum.
  explicit BayesNet(std::vector<Variable> variables, std::string name = {},
                    std::vector<std::string> properties = {});

  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] const std::vector<std::string>& properties() const noexcept { return properties_; }
  [[nodiscard]] std::uint32_t variable_count() const noexcept { return names_.size(); }
  [[nodiscard]] const std::vector<Variable>& variables() const noexcept { return variables_; }
  [[nodiscard]] const Variable& variable(VariableId id) const { return variables_[id]; }
  [[nodiscard]] std::optional<VariableId> find_variable(std::string_view name) const {
    return names_.find(name);
  }
  [[nodiscard]] std::size_t entry_count() const;
  [[nodiscard]] std::size_t max_parents() const;
  /// Parents before children.
  [[nodiscard]] const std::vector<VariableId>& causal_order() const noexcept { return causal_order_; }

  /// What the row was divided by, so that a writer can give back the numbers that were read.
  [[nodiscard]] Rational given_sum(VariableId id, std::size_t row) const {
    return given_sums_[id].empty() ? Rational(1) : given_sums_[id][row];
  }
  void forget_given_sums() { given_sums_.assign(variables_.size(), {}); }

  /// Evidence and MAP variables are sorted by variable; the latter give the order of a Witness.
  [[nodiscard]] const BayesQuestion& question() const noexcept { return question_; }
  void set_question(BayesQuestion question);

  [[nodiscard]] const Weighting& weighting() const noexcept { return weighting_; }
  [[nodiscard]] bool is_weighted() const { return weighting_.scale != 1 || !weighting_.factors.empty(); }
  /// Its factors join the evidence. A weighted network has only the joint objective.
  void set_weighting(Weighting weighting);

 private:
  std::string name_;
  std::vector<std::string> properties_;
  std::vector<Variable> variables_;
  detail::Names names_;
  std::vector<VariableId> causal_order_;
  std::vector<std::vector<Rational>> given_sums_;
  BayesQuestion question_;
  Weighting weighting_;
};

}  // namespace sdpn
