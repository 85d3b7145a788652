#pragma once

#include <string>
#include <string_view>

#include "formats/registry.hpp"

// What stands before the declarations and after the assertions of every script that we write.
namespace sdpn::smtlib {

std::string opening(std::string_view logic, const WriteOptions& options);
/// `asked` lists the constants of a witness.
std::string closing(std::string_view asked, const WriteOptions& options);

/// A formula as assertions of clauses.
std::string script_of_formula(const Cnf& formula, const Writing& writing);

}  // namespace sdpn::smtlib
