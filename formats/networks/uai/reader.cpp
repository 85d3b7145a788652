#include <fmt/format.h>

#include "formats/io/words.hpp"
#include "formats/networks/kit/network_builder.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

// UAI's BAYES files: the sizes, then the scopes, each with its table's variable last, then the tables.
namespace sdpn {

Parsed read_uai(Source& source) {
  Words words(source.text(), '#');
  const std::string_view kind = words.next();
  if (equal_ignoring_case(kind, "MARKOV"))
    source.fail(kind.data(),
                "MARKOV files are not supported: their factors need not be conditional probabilities; only "
                "BAYES files are");
  if (!equal_ignoring_case(kind, "BAYES"))
    source.fail(kind.data(), "expected 'BAYES', found " + describe_word(kind));

  // Each variable, state and entry takes at least two bytes of the file, which bounds what a count can claim.
  std::size_t room = source.text().size();
  bayes::NetworkBuilder builder(source);
  const std::uint64_t count = source.count(words.next(), "the number of variables", room);
  for (std::uint64_t variable = 0; variable < count; ++variable) {
    const std::string_view word = words.next();
    std::vector<std::string> states(source.count(word, "a number of states", room));
    room -= states.size();
    for (std::size_t state = 0; state < states.size(); ++state) states[state] = std::to_string(state);
    builder.declare({std::to_string(variable), word.data()}, std::move(states), {});
  }

  const std::string_view tables = words.next();
  if (source.number(tables, "the number of tables") != count) {
    source.fail(tables.data(), fmt::format("a network of {} needs as many tables, and the file declares {}",
                                           counted(count, "variable"), tables));
  }
  std::vector<std::vector<VariableId>> scopes(count);
  for (std::vector<VariableId>& scope : scopes) {
    const std::string_view word = words.next();
    scope.resize(source.count(word, "the size of a scope", count));
    if (scope.empty())
      source.fail(word.data(), "a scope must end with its table's variable, and this one is empty");
    for (VariableId& variable : scope)
      variable = static_cast<VariableId>(source.count(words.next(), "a variable's number", count - 1));
  }
  for (const std::vector<VariableId>& scope : scopes) {
    const std::string_view word = words.next();
    std::vector<Rational> entries(source.count(word, "a table's number of entries", words.bytes_left()));
    for (Rational& entry : entries) entry = source.number(words.next(), "a probability");
    builder.open_table(scope.back(), {scope.begin(), scope.end() - 1}, word.data());
    builder.set_entries(std::move(entries), bayes::EntryOrder::child_fastest, word.data());
    builder.close_table();
  }
  if (const std::string_view extra = words.next(); !extra.empty())
    source.warn(extra.data(), "what follows the last table is not used");
  return std::move(builder).finish(bayes::RowSums::near_one);
}

}  // namespace sdpn
