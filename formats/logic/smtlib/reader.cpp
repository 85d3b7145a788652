#include <optional>
#include <string_view>
#include <utility>

#include "formats/logic/own_comments.hpp"
#include "formats/logic/smtlib/bit_blast.hpp"
#include "formats/logic/smtlib/clause_reader.hpp"
#include "formats/logic/smtlib/encoding_reader.hpp"
#include "formats/registry.hpp"
#include "libsdpn/model/numbered_symbols.hpp"

namespace sdpn {

Parsed read_smtlib(Source& source) {
  const smtlib::Expressions script(source);
  OwnComments fields;
  for (const std::string_view comment : script.comments()) fields.read(source, comment);
  const smtlib::Commands commands = smtlib::commands_of(source, script);
  if (smtlib::is_net_encoding(script)) {
    for (const char* field : {fields.threshold_at(), fields.first_symbol_at()}) {
      if (field != nullptr)
        source.fail(field, "this field is for a formula; a net's encoding asserts its threshold");
    }
    return {smtlib::read_net_encoding(source, script, commands)};
  }
  const smtlib::Declarations declarations = smtlib::declarations_of(source, script, commands);
  std::optional<Cnf> clauses = smtlib::read_clauses(source, script, declarations);
  Cnf formula = clauses ? std::move(*clauses) : smtlib::bit_blast(source, script, declarations);
  // The comments speak of variables by number, and a solver's model by name.
  if (fields.first_symbol_at() != nullptr && !has_only_numbered_symbols(formula)) {
    source.fail(fields.first_symbol_at(),
                "these symbols need the Booleans var1, var2 and so on, declared in that order; remove the "
                "comments to use "
                "the script's own constants");
  }
  fields.apply_to(formula, source);
  return {std::move(formula)};
}

}  // namespace sdpn
