// UAI files give the sizes, then the scopes, then the tables. In a BAYES file each scope ends with its
// table's variable. A MARKOV file is a bare product of factors. ID and LIMID files are influence diagrams.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/compression.hpp"
#include "formats/io/ignored.hpp"
#include "formats/io/strings.hpp"
#include "formats/io/words.hpp"
#include "formats/networks/kit/network_builder.hpp"
#include "formats/networks/uai/decisions.hpp"
#include "formats/registry.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kAsFactorsAdvice =
    "; --as-factors multiplies the tables as they stand, as UAI solvers do";

class UaiReader {
 public:
  explicit UaiReader(const Source& source) : source_(source), words_(source.text(), '#') {}

  Parsed read() {
    const std::string_view kind = words_.next();
    const bool is_markov = equal_ignoring_case(kind, "MARKOV");
    const bool is_diagram = is_one_of(kind, {"ID", "LIMID"});
    if (!is_markov && !is_diagram && !equal_ignoring_case(kind, "BAYES"))
      source_.fail(kind.data(), "expected 'BAYES', 'MARKOV', 'ID' or 'LIMID', found " + describe_word(kind));
    // Only the extension tells.
    if (lowered(without_compression_extension(source_.file())).ends_with(".lg")) {
      source_.fail(
          kind.data(),
          "the entries of toulbar2's .LG files are logarithms, whose powers are not exact numbers; write "
          "the rounded powers to a .uai file");
    }
    read_sizes();
    if (is_diagram && source_.options().as_factors)
      source_.fail(kind.data(), "--as-factors is for a network, and this is an influence diagram");
    if (is_diagram) return read_diagram(equal_ignoring_case(kind, "ID") || source_.options().no_forgetting);
    if (!is_markov && !source_.options().as_factors) return read_tables();
    if (source_.options().normalize)
      source_.fail(kind.data(), "--normalize is for tables of probabilities, and these are read as factors");
    return read_factors();
  }

 private:
  // Each variable, state and entry takes at least two bytes of the file, which bounds what a count can claim.
  // Only a variable that is in no factor could have more states.
  void read_sizes() {
    constexpr std::size_t kUnusedStates = 1 << 16;
    std::size_t room = source_.text().size() + kUnusedStates;
    sizes_.resize(source_.count(words_.next(), "the number of variables", source_.text().size()));
    for (std::uint32_t& size : sizes_) {
      const std::string_view word = words_.next();
      size = static_cast<std::uint32_t>(
          source_.count(word, "a number of states", std::min<std::size_t>(room, kNone)));
      if (size == 0) source_.fail(word.data(), fmt::format("variable '{}' has no states", offsets_.size()));
      room -= size;
      offsets_.push_back(source_.offset_of(word.data()));
    }
  }

  std::vector<VariableId> read_scope(std::string_view length) {
    std::vector<VariableId> scope(source_.count(length, "the size of a scope", sizes_.size()));
    for (VariableId& variable : scope)
      variable =
          static_cast<VariableId>(source_.count(words_.next(), "a variable's number", sizes_.size() - 1));
    return scope;
  }

  std::vector<Rational> read_entries(std::string_view length, std::string_view what) {
    std::vector<Rational> entries(source_.count(length, "a table's number of entries", words_.bytes_left()));
    for (Rational& entry : entries) entry = source_.number(words_.next(), what);
    return entries;
  }

  void read_end() {
    if (const std::string_view extra = words_.next(); !extra.empty())
      source_.warn(extra.data(), "what follows the last table is not used");
  }

  void declare_variables(bayes::NetworkBuilder& builder, const std::vector<bool>& is_decision) const {
    for (VariableId id = 0; id < sizes_.size(); ++id) {
      std::vector<std::string> states(sizes_[id]);
      for (std::size_t state = 0; state < states.size(); ++state) states[state] = std::to_string(state);
      builder.declare({std::to_string(id), source_.text().data() + offsets_[id]}, std::move(states), {},
                      is_decision[id] ? NodeKind::decision : NodeKind::chance);
    }
  }

  // A utility is named by its table's number, as in `u7`.
  Parsed read_diagram(bool remembers) {
    struct Function {
      std::vector<VariableId> scope;
      std::vector<Rational> entries;
      const char* at;
    };
    std::vector<Function> functions(
        source_.count(words_.next(), "the number of tables", words_.bytes_left()));
    for (Function& function : functions) function.scope = read_scope(words_.next());
    for (Function& function : functions) {
      source_.budget().check();
      const std::string_view word = words_.next();
      function.entries = read_entries(word, "a table's entry");
      function.at = word.data();
    }
    UaiRoles roles = read_uai_roles(source_, words_.rest(), sizes_.size(), functions.size(), remembers);
    if (!contains(roles.is_decision, true) && !contains(roles.is_utility, true))
      source_.fail(source_.text().data(),
                   "this diagram has neither a decision nor a utility; for a network, write 'BAYES'");

    bayes::NetworkBuilder builder(source_);
    declare_variables(builder, roles.is_decision);
    for (VariableId id = 0; id < sizes_.size(); ++id) {
      if (roles.is_decision[id])
        builder.open_table(id, std::move(roles.parents[id]), source_.text().data() + offsets_[id]);
    }
    for (std::size_t index = 0; index < functions.size(); ++index) {
      auto& [scope, entries, at] = functions[index];
      if (roles.is_utility[index])
        scope.push_back(builder.declare({fmt::format("u{}", index), at}, {}, {}, NodeKind::utility));
      if (scope.empty() || builder.kind(scope.back()) == NodeKind::decision)
        source_.fail(
            at,
            fmt::format("table {} holds probabilities, so its scope must end with a chance variable", index));
      builder.open_table(scope.back(), {scope.begin(), scope.end() - 1}, at);
      builder.set_entries(std::move(entries), bayes::EntryOrder::child_fastest, at);
      builder.close_table();
    }
    return std::move(builder).finish(bayes::RowSums::near_one);
  }

  Parsed read_tables() {
    bayes::NetworkBuilder builder(source_);
    declare_variables(builder, std::vector<bool>(sizes_.size()));
    const std::string_view tables = words_.next();
    if (source_.number(tables, "the number of tables") != sizes_.size()) {
      source_.fail(tables.data(),
                   fmt::format("a network of {} needs as many tables, and the file declares {}{}",
                               counted(sizes_.size(), "variable"), tables, kAsFactorsAdvice));
    }
    std::vector<std::vector<VariableId>> scopes(sizes_.size());
    for (std::vector<VariableId>& scope : scopes) {
      const std::string_view word = words_.next();
      scope = read_scope(word);
      if (scope.empty())
        source_.fail(word.data(), "a scope must end with its table's variable, and this one is empty");
    }
    for (const std::vector<VariableId>& scope : scopes) {
      const std::string_view word = words_.next();
      std::vector<Rational> entries = read_entries(word, "a probability");
      builder.open_table(scope.back(), {scope.begin(), scope.end() - 1}, word.data());
      builder.set_entries(std::move(entries), bayes::EntryOrder::child_fastest, word.data());
      builder.close_table();
    }
    read_end();
    // Neither a cycle nor a row's sum is a fault in a product.
    try {
      return std::move(builder).finish(bayes::RowSums::near_one);
    } catch (const InputError& error) {
      if (has(error.what(), "negative")) throw;
      throw InputError(fmt::format("{}{}", error.what(), kAsFactorsAdvice), error.location());
    }
  }

  Parsed read_factors() {
    Markov markov = {sizes_, {}};
    markov.factors.resize(source_.count(words_.next(), "the number of factors", words_.bytes_left()));
    for (Factor& factor : markov.factors) {
      const std::string_view word = words_.next();
      std::vector<VariableId> distinct = factor.scope = read_scope(word);
      sort_unique(distinct);
      if (distinct.size() < factor.scope.size())
        source_.fail(word.data(), "this scope lists a variable twice");
    }
    for (Factor& factor : markov.factors) {
      source_.budget().check();
      const std::string_view word = words_.next();
      factor.entries = read_entries(word, "a factor's entry");
      double needed = 1;
      for (const VariableId id : factor.scope) needed *= sizes_[id];
      if (needed != static_cast<double>(factor.entries.size()))
        source_.fail(word.data(),
                     fmt::format("this factor's scope needs {:.0f} entries, and it has {}", needed, word));
      if (std::ranges::any_of(factor.entries, [](const Rational& entry) { return entry.sign() < 0; }))
        source_.fail(word.data(),
                     "this factor has a negative entry; if its entries are logarithms, write their powers");
    }
    read_end();
    return {network_of(std::move(markov), source_.budget()), std::move(offsets_)};
  }

  const Source& source_;
  Words words_;
  std::vector<std::uint32_t> sizes_;
  std::vector<std::size_t> offsets_;
};

}  // namespace

Parsed read_uai(Source& source) { return UaiReader(source).read(); }

}  // namespace sdpn
