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
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {
namespace {

std::string route_of(const Verification& result) {
  return describe_route(result.route) + (result.ends_in_program ? " -> lp" : "");
}

std::string as_json(const Document& source, const Verification& result) {
  Json::Members members = {{"ok", result.ok()},
                           {"method", name_of(result.method)},
                           {"route", route_of(result)},
                           {"carried_forward", result.carried_forward},
                           {"carried_back", result.carried_back},
                           {"matches_construction", result.matches_construction}};
  if (const auto& found = result.counterexample) {
    Json::Members details = {{"description", found->description},
                             {"source_value", found->source_value},
                             {"target_value", found->target_value}};
    if (found->witness) append(details, witness_members(source, *found->witness));
    members.emplace_back("counterexample", Json::object(details));
  }
  return Json::object(members).text() + '\n';
}

std::string for_people(const Document& source, const Verification& result) {
  std::string method(name_of(result.method));
  if (result.carried_forward > 0)
    method +=
        fmt::format("; witnesses compared: {} forward, {} back", result.carried_forward, result.carried_back);
  std::string text = row("result", painted(result.ok() ? "ok" : "MISMATCH",
                                           result.ok() ? Colour::green : Colour::red, STDOUT_FILENO) +
                                       ", " + route_of(result)) +
                     row("method", method);
  if (result.ok()) {
    return text + row("structure", result.matches_construction
                                       ? "every number is as constructed"
                                       : "not one of our constructions, so only values were compared");
  }
  text += row("difference", result.counterexample->description);
  return result.counterexample->witness ? text + witness_row(source, *result.counterexample->witness) : text;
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

  const Document& source = tool.load(source_path);
  const Verification result = [&] {
    const StatusLine status;
    return verify_file(source.instance, target_path, target_read_options(tool), options, tool.budget());
  }();
  Tool::print(json ? as_json(source, result) : for_people(source, result));
  return result.ok() ? Status::done : Status::mismatch;
}

}  // namespace sdpn::cli
