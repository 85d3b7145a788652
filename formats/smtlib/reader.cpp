#include "formats/io/comment_fields.hpp"
#include "formats/registry.hpp"
#include "formats/smtlib/encoding_reader.hpp"

namespace sdpn {

Parsed read_smtlib(Source& source) {
  const smtlib::Expressions script(source);
  CommentFields fields;
  for (const std::string_view comment : script.comments()) fields.read(source, comment);
  if (!smtlib::is_net_encoding(script))
    source.fail(source.text().data(), "the only SMT-LIB scripts that are read are sdpn's encodings of a net");
  return {smtlib::read_net_encoding(source, script)};
}

}  // namespace sdpn
