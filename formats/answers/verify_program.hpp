#pragma once

#include <sdpn/verify.hpp>

#include "formats/answers/readings.hpp"
#include "formats/nets/lp/program_file.hpp"

// An LP file as the target of 'sdpn verify' and 'sdpn lift'.
namespace sdpn {

Verification verify_program(const Instance& source, const ProgramFile& file, const VerifyOptions& options,
                            const Budget& budget);

/// To the net that the file was written from. Throws InputError unless the file is faithful to the source.
Conversion conversion_to(const ProgramFile& file, const LiftTask& task);

}  // namespace sdpn
