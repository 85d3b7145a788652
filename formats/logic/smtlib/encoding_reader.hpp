#pragma once

#include "formats/logic/smtlib/expressions.hpp"

namespace sdpn::smtlib {

/// Whether the script has our version comment, and declares the real constant that holds a net's value in our
/// encodings.
bool is_net_encoding(const Expressions& script);

/// Reads back what our writer writes, also after edits that stay within its operators.
SmtProblem read_net_encoding(const Source& source, const Expressions& script);

}  // namespace sdpn::smtlib
