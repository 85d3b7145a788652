#include "formats/networks/kit/written_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <iterator>
#include <optional>
#include <span>
#include <utility>

#include "formats/io/escape.hpp"
#include "formats/io/growing_text.hpp"
#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"
#include "formats/networks/kit/exact_utilities.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::bayes {
namespace {

// Older pgmpy cuts a BIF file at these words, wherever they stand.
constexpr std::array<std::string_view, 2> kBlockWords = {"variable", "probability"};

std::string escaped(std::string_view name) {
  std::string text = percent_escaped(name);
  for (const std::string_view word : kBlockWords) {
    for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at))
      text.replace(at, 1, word[0] == 'v' ? "%76" : "%70");
  }
  return text;
}

// Legal names keep themselves, so only the others can be pushed aside.
std::vector<std::string> distinct_names(std::span<const std::string_view> names,
                                        std::string (*legal)(std::string_view), bool folds_case) {
  std::vector<std::string> written;
  for (const std::string_view name : names) written.push_back(legal(name));
  if (!folds_case && std::ranges::equal(names, written)) return written;

  const auto key_of = [&](std::string_view name) { return folds_case ? lowered(name) : std::string(name); };
  Names kept;
  UniqueNames keys;
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (written[i] == names[i] && kept.intern(key_of(names[i])).is_new) {
      keys.reserve(key_of(names[i]));
    } else {
      others.push_back(i);
    }
  }
  for (const std::size_t i : others) {
    if (!std::ranges::all_of(written[i], is_digit)) {
      written[i] += keys.take(key_of(written[i])).substr(written[i].size());
    } else {
      written[i] = keys.take('_' + written[i]);
    }
  }
  return written;
}

WrittenVariable written_variable(const Variable& variable, NodeKind kind, std::string name,
                                 const NameRules& rules) {
  const std::vector<std::string_view> states(variable.states.begin(), variable.states.end());
  WrittenVariable written = {
      std::move(name),
      kind == NodeKind::utility ? variable.states : distinct_names(states, rules.state, false),
      {}};
  if (written.name != variable.name) written.own_properties.push_back({"sdpn_name", escaped(variable.name)});
  if (written.states != variable.states) {
    std::string list;
    for (const std::string& state : variable.states)
      put(list, &state == &variable.states.front() ? "" : ",", escaped(state));
    written.own_properties.push_back({"sdpn_states", std::move(list)});
  }
  if (std::string exact = kind == NodeKind::utility ? exact_utilities_of(variable) : ""; !exact.empty())
    written.own_properties.push_back({"sdpn_exact", std::move(exact)});
  return written;
}

WrittenNetwork with_legal_names(const Tables& tables, const NameRules& rules, const Budget& budget) {
  std::vector<std::string_view> names;
  for (const Variable& variable : tables.variables()) names.emplace_back(variable.name);
  std::vector<std::string> legal = distinct_names(names, rules.variable, rules.folds_case);

  WrittenNetwork written = {
      tables.name().empty() ? "unknown" : rules.variable(tables.name()), {}, {}, tables};
  for (VariableId id = 0; id < names.size(); ++id) {
    budget.check_at(id);
    written.variables.push_back(
        written_variable(tables.variables()[id], tables.kind(id), std::move(legal[id]), rules));
  }
  if (!tables.name().empty() && written.name != tables.name())
    written.own_properties.push_back({"sdpn_name", escaped(tables.name())});
  return written;
}

// A file without any of our properties needs none.
void add_version(WrittenNetwork& written, int version) {
  const auto has_own = [](const WrittenVariable& variable) { return !variable.own_properties.empty(); };
  if (!written.own_properties.empty() || std::ranges::any_of(written.variables, has_own))
    written.own_properties.insert(written.own_properties.begin(), {"sdpn_version", std::to_string(version)});
}

// The entries are whole multiples of 1/n. This gives the factor that turns 1/n into a decimal, cut off so
// late that the factor is within 1e-17 of 1.
Rational factor_to_decimals(std::span<const Rational> entries) {
  constexpr std::int64_t kDigits = 17;
  const Rational n = common_denominator(entries);
  const Rational least = 1 - power_of_ten(-kDigits);
  const std::int64_t first_guess = kDigits + std::max<std::int64_t>(0, std::ssize(n.to_string()) - 3);
  for (Rational scale = power_of_ten(first_guess);; scale *= 10) {
    Rational factor = (scale / n).floor() * n / scale;
    if (factor >= least) return factor;
  }
}

bool put_decimals(std::string& out, std::span<const Rational> entries, const Rational& factor,
                  std::string_view separator) {
  const std::size_t start = out.size();
  for (const Rational& entry : entries) {
    if (&entry != &entries.front()) out += separator;
    if (entry.is_zero()) {
      out += '0';
    } else if (const std::optional<std::string> decimal = exact_decimal(entry * factor)) {
      out += *decimal;
    } else {
      out.resize(start);
      return false;
    }
  }
  return true;
}

void warn_of_weighting(const BayesNet& network, const Writing& writing) {
  constexpr int kDigits = 6;
  const std::size_t factors = network.weighting().factors.size();
  const Rational& scale = network.weighting().scale;
  if (factors == 0 && scale == 1) return;
  std::string remedy;
  if (factors > 0)
    put(remedy, "observe the ", counted(factors, "variable"), " with sdpn_factor in the state that it names");
  if (scale != 1)
    put(remedy, remedy.empty() ? "" : ", and ", "multiply by sdpn_scale, which is about ",
        rounded_decimal(scale, kDigits));
  writing.warn(fmt::format(
      "other tools will not see that this network is a product of factors: to get its values there, {}; "
      "the uai format needs none of that",
      remedy));
}

}  // namespace

std::string as_identifier(std::string_view name) {
  constexpr std::array<std::string_view, 15> kKeywords = {
      "network",   "property", "type",   "discrete", "default",    "table",    "net",    "node",
      "potential", "data",     "states", "class",    "continuous", "decision", "utility"};
  std::string identifier(name);
  std::ranges::replace_if(identifier, std::not_fn(is_word_character), '_');
  if (identifier.empty() || is_digit(identifier.front()) || contains(kKeywords, identifier))
    identifier.insert(0, 1, '_');
  for (const std::string_view word : kBlockWords) {
    for (std::size_t at = identifier.find(word); at != std::string::npos; at = identifier.find(word, at))
      identifier.insert(at + 3, 1, '_');
  }
  return identifier;
}

WrittenNetwork written_network(const BayesNet& network, const NameRules& rules, const Writing& writing) {
  warn_of_weighting(network, writing);
  WrittenNetwork written = with_legal_names(Tables(network), rules, writing.budget);
  const BayesQuestion& question = network.question();
  for (const VariableId id : question.map)
    written.variables[id].own_properties.push_back({"sdpn_map", "true"});
  for (const auto& [id, state] : network.weighting().factors)
    written.variables[id].own_properties.push_back({"sdpn_factor", written.variables[id].states[state]});
  for (const auto& [id, state] : asked_evidence(network))
    written.variables[id].own_properties.push_back({"sdpn_evidence", written.variables[id].states[state]});
  // A tool that drops the network's properties must leave a sign that there was a scale.
  if (network.weighting().scale != 1 && network.weighting().factors.empty() && question.map.empty() &&
      !written.variables.empty())
    written.variables.front().own_properties.push_back({"sdpn_map", "false"});

  std::vector<KeyValue>& own = written.own_properties;
  if (question.objective == Objective::conditional) own.push_back({"sdpn_objective", "conditional"});
  if (question.threshold) own.push_back({"sdpn_threshold", question.threshold->to_string()});
  if (network.weighting().scale != 1) own.push_back({"sdpn_scale", network.weighting().scale.to_string()});
  add_version(written, network.is_weighted() ? kWeightedNetworkVersion : kFormatVersion);
  return written;
}

WrittenNetwork written_network(const Diagram& diagram, const NameRules& rules, const Writing& writing) {
  if (diagram.nodes_of(NodeKind::chance).size() == diagram.node_count())
    throw InputError("a diagram without a decision or a utility would be read back as a plain network");
  WrittenNetwork written = with_legal_names(Tables(diagram), rules, writing.budget);
  if (diagram.threshold())
    written.own_properties.push_back({"sdpn_threshold", diagram.threshold()->to_string()});
  const bool has_fractions = std::ranges::any_of(written.variables, [](const WrittenVariable& variable) {
    return !variable.own_properties.empty() && variable.own_properties.back().key == "sdpn_exact";
  });
  add_version(written, has_fractions ? kExactUtilitiesVersion : kFormatVersion);
  return written;
}

std::vector<KeyValue> foreign_properties(const std::vector<std::string>& properties) {
  std::vector<KeyValue> pairs;
  for (const std::string_view text : properties) {
    const std::size_t cut = std::min(text.size(), has(text, "=") ? text.find('=') : text.find(' '));
    KeyValue pair = {std::string(trimmed(text.substr(0, cut))),
                     std::string(trimmed(text.substr(std::min(text.size(), cut + 1))))};
    if (!pair.key.empty() && !pair.value.empty() && !lowered(pair.key).starts_with("sdpn_"))
      pairs.push_back(std::move(pair));
  }
  return pairs;
}

Look look_of(const std::vector<std::string>& properties) {
  Look look;
  for (auto& [key, value] : foreign_properties(properties)) {
    if (key == "label") look.label = value;
    if (key != "position") continue;
    std::ranges::replace_if(
        value, [](char c) { return c == '(' || c == ')' || c == ','; }, ' ');
    std::string_view rest = value;
    const auto x = parse_as<int>(take_word(rest));
    const auto y = parse_as<int>(take_word(rest));
    if (x && y) look.position = {*x, *y};
  }
  return look;
}

void put_row(std::string& out, const Tables& tables, VariableId id, std::size_t row,
             std::string_view separator, const Budget& budget) {
  check_growth(out, budget);
  const auto entries = tables.variables()[id].row(row);
  if (tables.kind(id) == NodeKind::utility) return put(out, utility_as_decimal(entries.front()));
  const Rational sum = tables.given_sum(id, row);
  if (sum != 1 && (sum - 1).abs() <= Rational(1, 20) && put_decimals(out, entries, sum, separator)) return;
  if (!put_decimals(out, entries, 1, separator))
    put_decimals(out, entries, factor_to_decimals(entries), separator);
}

}  // namespace sdpn::bayes
