#include "formats/io/comment_fields.hpp"
#include "formats/logic/smtlib/bit_blast.hpp"
#include "formats/logic/smtlib/clause_reader.hpp"
#include "formats/logic/smtlib/encoding_reader.hpp"
#include "formats/registry.hpp"

namespace sdpn {

Parsed read_smtlib(Source& source) {
  const smtlib::Expressions script(source);
  CommentFields fields;
  for (const std::string_view comment : script.comments()) fields.read(source, comment);
  if (smtlib::is_net_encoding(script)) return {smtlib::read_net_encoding(source, script)};
  const smtlib::Declarations declarations = smtlib::declarations_of(source, script);
  std::optional<Cnf> clauses = smtlib::read_clauses(source, script, declarations);
  Cnf formula = clauses ? std::move(*clauses) : smtlib::bit_blast(source, script, declarations);
  fields.apply_to(formula, source);
  return {std::move(formula)};
}

}  // namespace sdpn
