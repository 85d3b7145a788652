#pragma once

#include "formats/logic/smtlib/commands.hpp"

// The reader of our own encodings of a net.
namespace sdpn::smtlib {

/// Whether the script has our version comment, and declares the real constant that holds a net's value in our
/// encodings.
bool is_net_encoding(const Expressions& script);

/// Reads back what our writer writes, also after edits that stay within its operators.
SmtProblem read_net_encoding(const Source& source, const Expressions& script, const Commands& commands);

/// The script is a net's encoding, but optimises something other than the net's value.
class OtherObjective : public InputError {
 public:
  explicit OtherObjective(const InputError& error) : InputError(error) {}
};

}  // namespace sdpn::smtlib
