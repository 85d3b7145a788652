#pragma once

#include <string>

#include <sdpn/formats.hpp>
#include <sdpn/verify.hpp>

// verify() for a target that is a file, with all in it that a solver acts on.
namespace sdpn {

/// VerifyOptions::anonymous_target for that file.
bool is_anonymous_target(const Instance& source, const Document& target);

/// `-` is standard input. The file decides `anonymous_target`.
Verification verify_file(const Instance& source, const std::string& path, const ReadOptions& reading,
                         VerifyOptions options, const Budget& budget);

}  // namespace sdpn
