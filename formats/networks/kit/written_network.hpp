#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/bayes_net.hpp>

#include "formats/registry.hpp"

// What the writers of all network formats share: legal names, our properties, and exact rows in decimals.
namespace sdpn::bayes {

/// Which names a format's readers take.
struct NameRules {
  /// Each returns its argument if that is legal, and something like it otherwise.
  std::string (*variable)(std::string_view);
  std::string (*state)(std::string_view);
  /// Variables must differ in more than their letter case.
  bool folds_case;
};

/// `[A-Za-z_][A-Za-z0-9_]*`, and no word that a BIF or Hugin reader takes for its own.
std::string as_identifier(std::string_view name);

struct KeyValue {
  std::string key;
  std::string value;
};

struct WrittenVariable {
  std::string name;
  std::vector<std::string> states;
  std::vector<KeyValue> own_properties;
};

/// What a network and a diagram have in common. The model must outlive it.
class Tables {
 public:
  explicit Tables(const BayesNet& network) : network_(&network) {}
  explicit Tables(const Diagram& diagram) : diagram_(&diagram) {}

  [[nodiscard]] const std::string& name() const {
    return network_ != nullptr ? network_->name() : diagram_->name();
  }
  [[nodiscard]] const std::vector<std::string>& properties() const {
    return network_ != nullptr ? network_->properties() : diagram_->properties();
  }
  [[nodiscard]] const std::vector<Variable>& variables() const {
    return network_ != nullptr ? network_->variables() : diagram_->nodes();
  }
  [[nodiscard]] const std::vector<VariableId>& causal_order() const {
    return network_ != nullptr ? network_->causal_order() : diagram_->causal_order();
  }
  [[nodiscard]] NodeKind kind(VariableId id) const {
    return network_ != nullptr ? NodeKind::chance : diagram_->kinds()[id];
  }
  [[nodiscard]] Rational given_sum(VariableId id, std::size_t row) const {
    return network_ != nullptr ? network_->given_sum(id, row) : diagram_->given_sum(id, row);
  }

 private:
  const BayesNet* network_ = nullptr;
  const Diagram* diagram_ = nullptr;
};

struct WrittenNetwork {
  std::string name;
  std::vector<KeyValue> own_properties;
  std::vector<WrittenVariable> variables;
  Tables tables;
};

/// Legal names without collisions, and the properties that hold the question and the original names.
/// Warns if other tools, which skip those properties, will give other values.
WrittenNetwork written_network(const BayesNet& network, const NameRules& rules, const Writing& writing);
WrittenNetwork written_network(const Diagram& diagram, const NameRules& rules, const Writing& writing);

/// Other tools' properties as `key = value`, which pgmpy insists on.
std::vector<KeyValue> foreign_properties(const std::vector<std::string>& properties);

/// The `label` and the `position` among them.
struct Look {
  std::optional<std::string> label;
  std::optional<std::pair<int, int>> position;
};
Look look_of(const std::vector<std::string>& properties);

/// Appends a row as decimals whose ratios are exact. Their sum is the one that was read, if that was near 1,
/// and else within 1e-17 of 1. A utility's row is one number.
void put_row(std::string& out, const Tables& tables, VariableId id, std::size_t row,
             std::string_view separator, const Budget& budget);

}  // namespace sdpn::bayes
