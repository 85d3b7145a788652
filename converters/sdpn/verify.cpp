#include <fmt/format.h>
#include <unistd.h>

#include <cstdint>
#include <string>

#include <sdpn/verify.hpp>

#include "converters/cli/step_options.hpp"
#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "formats/answers/verify_file.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/strategy.hpp"
#include "formats/reports/verification.hpp"

namespace sdpn::cli {
namespace {

std::string for_people(const Verification& result) {
  std::string method(name_of(result.method));
  if (result.carried_forward > 0)
    method +=
        fmt::format("; witnesses compared: {} forward, {} back", result.carried_forward, result.carried_back);
  std::string text = row("result", painted(result.ok() ? "ok" : "MISMATCH",
                                           result.ok() ? Colour::green : Colour::red, STDOUT_FILENO) +
                                       ", " + describe_route(result)) +
                     row("method", method);
  if (result.ok()) {
    return text + row("structure", result.matches_construction
                                       ? "every number is as constructed"
                                       : "not one of our constructions, so only values were compared");
  }
  return text + row("difference", result.counterexample->description);
}

template <class Model>
Verification verify_with_status(Tool& tool, Model& source, const std::string& target_path,
                                const VerifyOptions& options) {
  const StatusLine status;
  return verify_file(source, target_path, target_read_options(tool), options, tool.budget());
}

}  // namespace

Status run_verify(Tool& tool) {
  std::string source_path;
  std::string target_path;
  bool json = false;
  VerifyOptions options = {.on_safc_step = reduce_options_for(tool).on_safc_step};
  tool.options().positional("SOURCE", source_path, true);
  tool.options().positional("TARGET", target_path, true);
  tool.options().flag("--json", json, "write JSON");
  tool.options().number("--samples", 1, UINT32_MAX, "compare so many witnesses at most (default: by size)",
                        [&](std::uint64_t count) { options.samples = static_cast<std::uint32_t>(count); });
  tool.options().number("--seed", 0, UINT64_MAX, "of the sample (default: 0)",
                        [&](std::uint64_t seed) { options.seed = seed; });
  tool.parse_with_input();
  if (source_path == "-" && target_path == "-")
    throw UsageError("only one of SOURCE and TARGET can be standard input");

  Verification result;
  Json::Members witness;
  std::string witness_text;
  if (const Diagram* read = tool.load_if_diagram(source_path, Tool::Rules::as_read)) {
    Diagram source = *read;
    result = verify_with_status(tool, source, target_path, options);
    if (const Witness* strategy = differing_witness(result)) {
      witness = witness_members(source, *strategy, tool.budget());
      witness_text = strategy_tables(source, *strategy);
    }
  } else {
    const Document& source = tool.load(source_path);
    result = verify_with_status(tool, source.instance, target_path, options);
    if (const Witness* found = differing_witness(result)) {
      witness = witness_members(source, *found);
      witness_text = witness_row(source, *found);
    }
  }
  Tool::print(json ? Json::object(verification_members(result, witness)).text() + '\n'
                   : for_people(result) + witness_text);
  return result.ok() ? Status::done : Status::mismatch;
}

}  // namespace sdpn::cli
