#pragma once

#include <sdpn/reduce.hpp>

#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/model/smt_script.hpp"

// A SAFC net's script, for the engine that hands it to z3.
namespace sdpn {

SmtScript encode_as_smt(const Safc& safc, const ReduceOptions& options, const Budget& budget);

}  // namespace sdpn
