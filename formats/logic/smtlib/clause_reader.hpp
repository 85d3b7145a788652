#pragma once

#include <optional>

#include "formats/logic/smtlib/declarations.hpp"

// The fast reader of scripts that are a CNF already.
namespace sdpn::smtlib {

/// The formula of a script that only declares Booleans and asserts clauses, as bit_blast() gives it but
/// without z3, which is slow to start and to parse. Nothing for any other script, a faulty one included.
std::optional<Cnf> read_clauses(const Source& source, const Expressions& script,
                                const Declarations& declarations);

}  // namespace sdpn::smtlib
