#pragma once

#include <cstddef>
#include <string>
#include <string_view>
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

struct WrittenNetwork {
  std::string name;
  std::vector<KeyValue> own_properties;
  std::vector<WrittenVariable> variables;
};

/// Legal names without collisions, and the properties that hold the question and the original names.
/// Warns if other tools, which skip those properties, will give other values.
WrittenNetwork written_network(const BayesNet& network, const NameRules& rules, const Writing& writing);

/// Other tools' properties as `key = value`, which pgmpy insists on.
std::vector<KeyValue> foreign_properties(const std::vector<std::string>& properties);

/// Appends a row as decimals whose ratios are exact. Their sum is the one that was read, if that was near 1,
/// and else within 1e-17 of 1.
void put_row(std::string& out, const BayesNet& network, VariableId id, std::size_t row,
             std::string_view separator, const Budget& budget);

}  // namespace sdpn::bayes
