#include "formats/networks/kit/network_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/io/escape.hpp"
#include "formats/io/strings.hpp"
#include "formats/networks/kit/exact_utilities.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::bayes {
namespace {

// Defaults and wildcards let a short file ask for a huge table.
constexpr double kMostUnwrittenEntries = 1 << 24;

struct KeyAndValue {
  std::string key;  // lower case
  std::string_view value;
};

KeyAndValue parse_property(std::string_view text) {
  const std::size_t end = std::min(text.find_first_of("= \t\n"), text.size());
  std::string_view value = trimmed(text.substr(end));
  if (value.starts_with('=')) value = trimmed(value.substr(1));
  return {lowered(text.substr(0, end)), value};
}

std::string_view unquoted(std::string_view text) {
  return text.size() >= 2 && text.front() == '"' && text.back() == '"' ? text.substr(1, text.size() - 2)
                                                                       : text;
}

[[noreturn]] void unknown_property(const Source& source, std::string_view key, const char* at,
                                   std::string_view allowed) {
  source.fail(at, fmt::format("sdpn has no property {} here, only {}", quote(key), allowed));
}

}  // namespace

bool is_own_key(std::string_view key) { return equal_ignoring_case(key.substr(0, 4), "sdpn"); }

// Each of ours has one value. There are few keys, and any other is refused, so the search is short.
void NetworkBuilder::require_consistent(const std::vector<Property>& properties) const {
  std::vector<KeyAndValue> seen;
  for (const Property& property : properties) {
    if (!is_own_key(property.name)) continue;
    KeyAndValue own = parse_property(property.name);
    const auto earlier = std::ranges::find(seen, own.key, &KeyAndValue::key);
    if (earlier == seen.end()) {
      seen.push_back(std::move(own));
    } else if (unquoted(earlier->value) != unquoted(own.value)) {
      source_.fail(property.at, fmt::format("{} is given twice, with different values; remove one", own.key));
    }
  }
}

void NetworkBuilder::check_table_property(const Property& property) const {
  const std::string key = parse_property(property.name).key;
  if (is_own_key(key))
    source_.fail(property.at,
                 fmt::format("{} belongs to the network or to a variable, not to a table", quote(key)));
  if (!key.starts_with("function")) return;
  source_.fail(
      property.at,
      fmt::format(
          "tables given by a function ({}), such as noisy-max, are not supported; write out every row",
          quote(property.name)));
}

void NetworkBuilder::add_network_property(const Property& property) {
  const auto [key, given] = parse_property(property.name);
  const std::string_view value = unquoted(given);
  if (is_own_key(key)) own_properties_.push_back(property);
  if (key == "sdpn_scale" || key == "sdpn_objective") question_at_ = property.at;
  if (!is_own_key(key)) {
    if (!key.empty()) properties_.push_back(property.name);
  } else if (key == "sdpn_version") {
    source_.check_version(value, property.at, kExactUtilitiesVersion);
    version_ = {std::string(value), property.at};
  } else if (key == "sdpn_scale") {
    weighting_.scale = source_.number(value, "the scale", property.at);
    if (weighting_.scale.sign() <= 0) source_.fail(property.at, "the scale must be positive");
  } else if (key == "sdpn_threshold") {
    question_.threshold = source_.number(value, "the threshold", property.at);
  } else if (key == "sdpn_name") {
    original_name_ = percent_unescaped(value);
  } else if (key != "sdpn_objective") {
    unknown_property(source_, key, property.at,
                     "sdpn_objective, sdpn_threshold, sdpn_scale, sdpn_name and sdpn_version");
  } else if (lowered(value) == "conditional" || lowered(value) == "joint") {
    question_.objective = lowered(value) == "joint" ? Objective::joint : Objective::conditional;
  } else {
    source_.fail(property.at,
                 "expected the objective 'joint' or 'conditional', found " + describe_word(value));
  }
}

VariableId NetworkBuilder::declare(const Mention& name, std::vector<std::string> states,
                                   const std::vector<Property>& properties, NodeKind kind) {
  source_.budget().check_at(variables_.size());
  if (name.name.empty()) source_.fail(name.at, "this variable has no name");
  const auto entry = names_.intern(name.name);
  if (!entry.is_new) source_.fail(name.at, fmt::format("variable {} is declared twice", quote(name.name)));
  if (kind == NodeKind::utility && states.size() > 1)
    source_.fail(name.at,
                 fmt::format("the utility {} has several states, and can have none", quote(name.name)));
  if (kind == NodeKind::utility) states = {"0"};
  kinds_.push_back(kind);
  if (states.empty()) source_.fail(name.at, fmt::format("variable {} has no states", quote(name.name)));
  Declaration& declaration = declarations_.emplace_back(Declaration{name.at, {}, {}, {}, nullptr, {}});
  for (const std::string& state : states) {
    if (!declaration.states.intern(state).is_new)
      source_.fail(name.at,
                   fmt::format("variable {} has the state {} twice", quote(name.name), quote(state)));
  }
  variables_.push_back({name.name, std::move(states), {}, {}});
  for (const Property& property : properties) {
    const auto [key, value] = parse_property(property.name);
    if (is_own_key(key)) {
      read_own_property(entry.index, key, value, property.at);
    } else if (!key.empty() && key != "fast") {  // aGrUM prefers that one to the states, which we may rename
      variables_.back().properties.push_back(property.name);
    }
  }
  require_consistent(properties);
  return entry.index;
}

void NetworkBuilder::read_own_property(VariableId id, std::string_view key, std::string_view value,
                                       const char* at) {
  Declaration& declaration = declarations_[id];
  if (!declaration.states.find(value)) value = unquoted(value);
  if (key == "sdpn_map" || key == "sdpn_evidence" || key == "sdpn_factor") question_at_ = at;
  if (key == "sdpn_exact" && kinds_[id] == NodeKind::utility) {
    declaration.exact_utilities = {std::string(value), at};
  } else if (key == "sdpn_map") {
    const std::optional<bool> is_map = parse_boolean(value);
    if (!is_map) source_.fail(at, "expected true or false for sdpn_map, found " + describe_word(value));
    if (*is_map) question_.map.push_back(id);
    if (map_at_ == nullptr) map_at_ = at;
  } else if (key == "sdpn_evidence") {
    question_.evidence.push_back({id, require_state(id, value, at)});
  } else if (key == "sdpn_factor") {
    weighting_.factors.push_back({id, require_state(id, value, at)});
    if (factor_at_ == nullptr) factor_at_ = at;
  } else if (key == "sdpn_name") {
    declaration.original_name = percent_unescaped(value);
  } else if (key == "sdpn_states") {
    declaration.original_states.clear();
    for (const std::string_view state : split(value, ','))
      declaration.original_states.push_back(percent_unescaped(trimmed(state)));
    if (declaration.original_states.size() != declaration.states.size())
      source_.fail(at, "sdpn_states must list one name for each state");
  } else {
    unknown_property(source_, key, at, "sdpn_map, sdpn_evidence, sdpn_factor, sdpn_name and sdpn_states");
  }
}

VariableId NetworkBuilder::require(const Mention& name) const {
  if (const auto id = names_.find(name.name)) return *id;
  std::vector<std::string_view> known;
  for (const Variable& variable : variables_) known.emplace_back(variable.name);
  source_.fail(name.at,
               fmt::format("variable {} is not declared{}", quote(name.name), suggestion(name.name, known)));
}

StateId NetworkBuilder::require_state(VariableId id, std::string_view state, const char* at) const {
  if (const auto found = declarations_[id].states.find(state)) return *found;
  source_.fail(at, fmt::format("variable {} has no state {}; it has {}", quote(variables_[id].name),
                               quote(state), abridged_list(variables_[id].states)));
}

void NetworkBuilder::open_table(VariableId child, std::vector<VariableId> parents, const char* at) {
  source_.budget().check_at(child);
  if (std::exchange(declarations_[child].table_at, at) != nullptr) {
    source_.fail(at, fmt::format("variable {} has a second table", quote(variables_[child].name)));
  }
  variables_[child].parents = std::move(parents);
  open_ = child;
}

void NetworkBuilder::check_count(std::size_t found, double needed, std::string_view what,
                                 const char* at) const {
  if (static_cast<double>(found) == needed) return;
  const bool doubled = static_cast<double>(found) > needed && static_cast<double>(found) <= 2 * needed;
  source_.fail(at,
               fmt::format("{} of {} needs {:.0f} entries, and has {}{}", what, quote(variables_[open_].name),
                           needed, found, doubled ? "; if they have decimal commas, write points" : ""));
}

void NetworkBuilder::set_entries(std::vector<Rational> entries, EntryOrder order, const char* at) {
  const Variable& variable = variables_[open_];
  check_count(entries.size(), entries_needed(variables_, variable), "the table", at);
  if (!whole_.empty())
    source_.warn(at, fmt::format("{} has several tables, and the last is used", quote(variable.name)));
  if (order == EntryOrder::child_fastest) {
    whole_ = std::move(entries);
    return;
  }
  const std::size_t width = variable.states.size();
  const std::size_t rows = entries.size() / width;
  whole_.resize(entries.size());
  for (std::size_t index = 0; index < entries.size(); ++index)
    whole_[index % rows * width + index / rows] = std::move(entries[index]);
}

void NetworkBuilder::set_default(std::vector<Rational> entries, const char* at) {
  check_count(entries.size(), static_cast<double>(variables_[open_].states.size()), "the default row", at);
  if (!default_.empty())
    source_.warn(
        at, fmt::format("{} has several default rows, and the last is used", quote(variables_[open_].name)));
  default_ = std::move(entries);
}

void NetworkBuilder::allocate_table(const char* at) {
  Variable& variable = variables_[open_];
  if (!variable.table.empty()) return;
  const double needed = entries_needed(variables_, variable);
  entries_ += needed;
  if (entries_ > static_cast<double>(source_.text().size()) + kMostUnwrittenEntries) {
    source_.fail(
        at, fmt::format("the table of {} needs {:.3g} entries, and at most {:.0f} may be left to defaults",
                        quote(variable.name), needed, kMostUnwrittenEntries));
  }
  variable.table.resize(static_cast<std::size_t>(needed));
  declarations_[open_].row_at.resize(variable.row_count());
}

void NetworkBuilder::store_row(std::size_t row, std::span<Rational> entries, const char* at,
                               bool may_repeat) {
  Variable& variable = variables_[open_];
  const char*& earlier = declarations_[open_].row_at[row];
  if (earlier != nullptr && !may_repeat && !std::ranges::equal(entries, variable.row(row))) {
    source_.fail(at, fmt::format("{} of {} is given twice, with different entries",
                                 describe_row(variables_, variable, row), quote(variable.name)));
  }
  earlier = at;
  std::ranges::copy(entries, variable.table.begin() + static_cast<std::ptrdiff_t>(row * entries.size()));
}

void NetworkBuilder::set_row(std::span<const std::string_view> parent_states, std::span<Rational> entries,
                             const char* at) {
  const Variable& variable = variables_[open_];
  if (parent_states.size() != variable.parents.size()) {
    source_.fail(
        at, fmt::format("{} has {}, and this row names {}", quote(variable.name),
                        counted(variable.parents.size(), "parent"), counted(parent_states.size(), "state")));
  }
  check_count(entries.size(), static_cast<double>(variable.states.size()), "a row", at);
  allocate_table(at);
  std::vector<std::size_t> rows = {0};
  for (std::size_t i = 0; i < parent_states.size(); ++i) {
    const Names& states = declarations_[variable.parents[i]].states;
    const bool any = parent_states[i] == "*" && !states.find("*");
    const StateId named = any ? 0 : require_state(variable.parents[i], parent_states[i], at);
    for (std::size_t k = rows.size(); k-- > 0;) {
      rows[k] = rows[k] * states.size() + named;
      for (StateId state = 1; any && state < states.size(); ++state) rows.push_back(rows[k] + state);
    }
  }
  has_wildcards_ = has_wildcards_ || rows.size() > 1;
  for (const std::size_t row : rows) store_row(row, entries, at, has_wildcards_);
}

void NetworkBuilder::close_table() {
  if (kinds_[open_] == NodeKind::decision) return;
  Variable& variable = variables_[open_];
  Declaration& declaration = declarations_[open_];
  if (variable.table.empty() && !whole_.empty()) {
    entries_ += static_cast<double>(whole_.size());
    variable.table = std::move(whole_);
  } else if (variable.table.empty() && default_.empty()) {
    source_.fail(declaration.table_at, fmt::format("the table of {} has no entries", quote(variable.name)));
  } else {
    allocate_table(declaration.table_at);
  }
  const std::size_t width = variable.states.size();
  for (std::size_t row = 0; row < declaration.row_at.size(); ++row) {
    if (declaration.row_at[row] != nullptr) continue;
    if (whole_.empty() && default_.empty()) {
      source_.fail(declaration.table_at, fmt::format("the table of {} lacks {}", quote(variable.name),
                                                     describe_row(variables_, variable, row)));
    }
    store_row(row, whole_.empty() ? default_ : std::span(whole_).subspan(row * width, width),
              declaration.table_at, false);
  }
  whole_.clear();
  default_.clear();
  has_wildcards_ = false;
}

const char* NetworkBuilder::row_position(VariableId id, std::size_t row) const {
  return declarations_[id].row_at.empty() ? declarations_[id].table_at : declarations_[id].row_at[row];
}

template <class Model>
void NetworkBuilder::settle_sums(Model& model, const std::vector<Variable>& variables, RowSums sums) const {
  if (source_.options().normalize) return model.forget_given_sums();
  const Rational silent(1, 10'000);
  const Rational tolerated(1, 20);
  std::size_t noticed = 0;
  std::pair<const char*, std::string> first;
  for (VariableId id = 0; id < variables.size(); ++id) {
    const Variable& variable = variables[id];
    for (std::size_t row = 0; row < variable.row_count(); ++row) {
      const Rational sum = model.given_sum(id, row);
      if (sum == 1 || (sum - 1).abs() <= silent) continue;
      const bool refused = sums == RowSums::near_one && (sum - 1).abs() > tolerated;
      if (noticed++ > 0 && !refused) continue;
      first = {row_position(id, row),
               fmt::format("for {}, {} sums to {}", quote(variable.name),
                           describe_row(variables, variable, row), rounded_decimal(sum, 6))};
      if (refused)
        source_.fail(first.first, first.second + ", not 1; --normalize divides each row by its sum");
    }
  }
  if (noticed > 0)
    source_.warn(first.first,
                 fmt::format("{}; {} divided by the sum", first.second,
                             noticed == 1 ? "it is" : fmt::format("it and {} more are each", noticed - 1)));
}

// pgmpy keeps the properties of variables and drops those of the network, of which we always write one.
void NetworkBuilder::check_nothing_was_dropped() const {
  if (!own_properties_.empty()) return;
  if (factor_at_ != nullptr) {
    source_.fail(
        factor_at_,
        "this variable is a factor, and the network has no sdpn_version or sdpn_scale, so a tool such as "
        "pgmpy has dropped its properties; copy them from the original file");
  }
  if (map_at_ != nullptr) {
    source_.warn(map_at_,
                 "the network has no sdpn_version, so a tool such as pgmpy may have dropped its objective, "
                 "threshold and scale; they are taken as joint, none and 1");
  }
}

Parsed NetworkBuilder::finish_network(RowSums sums) {
  if (version_) source_.check_version(version_->name, version_->at, kWeightedNetworkVersion);
  check_nothing_was_dropped();
  BayesNet network(std::move(variables_), original_name_.value_or(name_), std::move(properties_));
  network.set_weighting(std::move(weighting_));
  network.set_question(std::move(question_));
  settle_sums(network, network.variables(), sums);
  return {std::move(network)};
}

Parsed NetworkBuilder::finish_diagram(RowSums sums) {
  if (question_at_ != nullptr) {
    source_.fail(question_at_,
                 "this property asks a network's question, and the file has a decision or a utility; a "
                 "diagram takes only sdpn_threshold");
  }
  for (VariableId id = 0; id < variables_.size(); ++id) {
    if (const std::optional<Property>& list = declarations_[id].exact_utilities)
      restore_exact_utilities(list->name, variables_[id], source_, list->at);
  }
  Parsed parsed;
  Diagram& diagram = parsed.diagram.emplace(std::move(variables_), kinds_, original_name_.value_or(name_),
                                            std::move(properties_));
  diagram.set_threshold(question_.threshold);
  settle_sums(diagram, diagram.nodes(), sums);
  return parsed;
}

Parsed NetworkBuilder::finish(RowSums sums) && {
  require_consistent(own_properties_);
  std::vector<std::size_t> offsets;
  std::vector<std::string> final_names;
  for (VariableId id = 0; id < variables_.size(); ++id) {
    Declaration& declaration = declarations_[id];
    if (declaration.table_at == nullptr && kinds_[id] == NodeKind::decision)
      declaration.table_at = declaration.at;
    if (declaration.table_at == nullptr)
      source_.fail(declaration.at, fmt::format("variable {} has no table", quote(variables_[id].name)));
    if (declaration.original_name) variables_[id].name = *declaration.original_name;
    if (!declaration.original_states.empty()) variables_[id].states = std::move(declaration.original_states);
    offsets.push_back(source_.offset_of(declaration.at));
    final_names.push_back(variables_[id].name);
  }
  try {
    const bool is_network =
        std::ranges::all_of(kinds_, [](NodeKind kind) { return kind == NodeKind::chance; });
    Parsed parsed = is_network ? finish_network(sums) : finish_diagram(sums);
    parsed.offsets = std::move(offsets);
    return parsed;
  } catch (const InputError& error) {
    if (!error.location().file.empty()) throw;
    const std::uint32_t id = position_of(final_names, error.subject());
    source_.fail(id < final_names.size() ? declarations_[id].table_at : source_.text().data(), error.what());
  }
}

}  // namespace sdpn::bayes
