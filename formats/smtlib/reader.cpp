#include "formats/io/comment_fields.hpp"
#include "formats/registry.hpp"
#include "formats/smtlib/bit_blast.hpp"
#include "formats/smtlib/encoding_reader.hpp"

namespace sdpn {

Parsed read_smtlib(Source& source) {
  const smtlib::Expressions script(source);
  CommentFields fields;
  for (const std::string_view comment : script.comments()) fields.read(source, comment);
  if (smtlib::is_net_encoding(script)) return {smtlib::read_net_encoding(source, script)};
  Cnf formula = smtlib::bit_blast(source, script);
  fields.apply_to(formula, source);
  return {std::move(formula)};
}

}  // namespace sdpn
