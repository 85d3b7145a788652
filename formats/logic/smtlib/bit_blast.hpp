#pragma once

#include "formats/logic/smtlib/declarations.hpp"

// The general reader of scripts over Booleans and bit-vectors.
namespace sdpn::smtlib {

/// A formula that is satisfiable exactly if the script is. Its first variables are the bits of the declared
/// constants, and an assertion that is a clause stays that clause. Other theories are refused by name.
Cnf bit_blast(const Source& source, const Expressions& script, const Declarations& declarations);

}  // namespace sdpn::smtlib
