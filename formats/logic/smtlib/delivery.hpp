#pragma once

#include <optional>
#include <string>

#include "formats/io/source.hpp"

// What a solver acts on in one of our scripts beside its assertions: the logic, the options, the check, and
// the request for the witness. None of it is part of the instance, so verify() cannot see it.
namespace sdpn::smtlib {

struct Delivery {
  /// Why a solver would not answer the instance's question, or would not print a whole witness.
  std::optional<std::string> fault;
  /// The verdict that `:status` announces.
  std::optional<bool> status;
};

/// The instance must have been read from that source.
Delivery delivery_of(const Source& source, const Instance& instance);

}  // namespace sdpn::smtlib
