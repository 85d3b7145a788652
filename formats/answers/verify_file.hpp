#pragma once

#include <string>

#include <sdpn/diagram_files.hpp>
#include <sdpn/verify.hpp>

// verify() for a target that is a file, with all in it that a solver acts on.
namespace sdpn {

/// VerifyOptions::anonymous_target for that file.
bool is_anonymous_target(const Instance& source, const Document& target);

/// `-` is standard input. The file decides `anonymous_target`.
Verification verify_file(const Instance& source, const std::string& path, const ReadOptions& reading,
                         VerifyOptions options, const Budget& budget);
/// Unless the target is a copy of the diagram, this applies shorten_long_rules() to it, as the converters do.
Verification verify_file(Diagram& source, const std::string& path, const ReadOptions& reading,
                         const VerifyOptions& options, const Budget& budget);

}  // namespace sdpn
