#pragma once

#include <optional>
#include <string>

#include <sdpn/formats.hpp>
#include <sdpn/reduce.hpp>

#include "converters/cli/tool.hpp"

// The options of single reductions, which their filters and the subcommands share.
namespace sdpn::cli {

/// The tools' defaults, which say in one line when a net has to be made SAFC first.
ReduceOptions reduce_options_for(const Tool& tool);

void add_cascade_option(CommandLine& options, ReduceOptions& reduce);
void add_diagram_option(CommandLine& options, bool& as_diagram);
void add_three_literals_option(CommandLine& options, ReduceOptions& reduce);
void add_circuit_option(CommandLine& options, ReduceOptions& reduce);
void add_shift_option(CommandLine& options, WriteOptions& write);
void add_via_option(CommandLine& options, std::optional<Problem>& via, const std::string& help);
void add_encoding_options(CommandLine& options, Encoding& encoding, bool& integer_policy);
void add_script_options(CommandLine& options, ReduceOptions& reduce, WriteOptions& write);

}  // namespace sdpn::cli
