#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/source.hpp"
#include "libsdpn/support/lists.hpp"

// From what a network file mentions to a checked network or diagram, for all of its formats.
namespace sdpn::bayes {

/// A name in the file, and where it stands.
struct Mention {
  std::string name;
  const char* at;
};

/// A `key = value` note of the network or of a variable, and where it stands.
using Property = Mention;

/// Whether a property's key is meant to be one of ours, even if it is misspelt.
bool is_own_key(std::string_view key);

enum class RowSums : std::uint8_t { near_one, any };
enum class EntryOrder : std::uint8_t { child_fastest, child_slowest };

/// What the readers of all network formats share: names, our properties, and the checks on tables.
class NetworkBuilder {
 public:
  explicit NetworkBuilder(const Source& source) : source_(source) {}

  void name_network(std::string name) { name_ = std::move(name); }
  void add_network_property(const Property& property);
  /// A decision or a utility makes the file a diagram. A utility needs no states, and a decision no table.
  VariableId declare(const Mention& name, std::vector<std::string> states,
                     const std::vector<Property>& properties, NodeKind kind = NodeKind::chance);

  [[nodiscard]] bool knows(std::string_view name) const { return names_.find(name).has_value(); }
  [[nodiscard]] bool has_state(VariableId id, std::string_view state) const {
    return declarations_[id].states.find(state).has_value();
  }
  [[nodiscard]] VariableId require(const Mention& name) const;
  [[nodiscard]] const Variable& variable(VariableId id) const { return variables_[id]; }
  [[nodiscard]] NodeKind kind(VariableId id) const { return kinds_[id]; }
  /// What an entry of its table is, for messages.
  [[nodiscard]] std::string_view entry_noun(VariableId id) const {
    return kinds_[id] == NodeKind::utility ? "a utility" : "a probability";
  }

  /// Starts the table of a variable. Its entries follow in any of the three ways below. A decision has none.
  void open_table(VariableId child, std::vector<VariableId> parents, const char* at);
  /// All of the entries.
  void set_entries(std::vector<Rational> entries, EntryOrder order, const char* at);
  /// One row, which wins over the other two ways. `*` stands for all states of a parent.
  void set_row(std::span<const std::string_view> parent_states, std::span<Rational> entries, const char* at);
  /// The rows that are given in no other way.
  void set_default(std::vector<Rational> entries, const char* at);
  /// Refuses a property that changes what the entries mean, and ours, which belong elsewhere.
  void check_table_property(const Property& property) const;
  void close_table();

  Parsed finish(RowSums sums) &&;

 private:
  struct Declaration {
    const char* at;
    Names states;
    std::optional<std::string> original_name;
    std::vector<std::string> original_states;
    const char* table_at = nullptr;
    std::vector<const char*> row_at;  // for the rows that are given singly
    std::optional<Property> exact_utilities = std::nullopt;
  };

  void require_consistent(const std::vector<Property>& properties) const;
  void check_nothing_was_dropped() const;
  void read_own_property(VariableId id, std::string_view key, std::string_view value, const char* at);
  [[nodiscard]] StateId require_state(VariableId id, std::string_view state, const char* at) const;
  void check_count(std::size_t found, double needed, std::string_view what, const char* at) const;
  void allocate_table(const char* at);
  void store_row(std::size_t row, std::span<Rational> entries, const char* at, bool may_repeat);
  [[nodiscard]] const char* row_position(VariableId id, std::size_t row) const;
  template <class Model>
  void settle_sums(Model& model, const std::vector<Variable>& variables, RowSums sums) const;
  Parsed finish_network(RowSums sums);
  Parsed finish_diagram(RowSums sums);

  const Source& source_;
  std::string name_;
  std::optional<std::string> original_name_;
  std::optional<Property> version_;
  std::vector<std::string> properties_;
  std::vector<Property> own_properties_;
  Names names_;
  std::vector<Variable> variables_;
  std::vector<NodeKind> kinds_;
  std::vector<Declaration> declarations_;
  BayesQuestion question_;
  Weighting weighting_;
  double entries_ = 0;
  const char* question_at_ = nullptr;  // a property that only a network can have
  const char* map_at_ = nullptr;
  const char* factor_at_ = nullptr;

  VariableId open_ = kNone;
  std::vector<Rational> whole_;
  std::vector<Rational> default_;
  bool has_wildcards_ = false;  // from then on a later row replaces an earlier one, as in aGrUM
};

}  // namespace sdpn::bayes
