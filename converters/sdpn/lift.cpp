#include "formats/answers/lift.hpp"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <string_view>

#include "converters/cli/step_options.hpp"
#include "converters/sdpn/commands.hpp"
#include "formats/io/files.hpp"
#include "formats/registry.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {
namespace {

constexpr int kReportedDigits = 7;

std::string describe_claim(Claim claim, const Lifted& lifted) {
  if (lifted.reported) {
    return row("reported", rounded_decimal(*lifted.reported, kReportedDigits) +
                               (!lifted.value              ? ", which is the solver's word and is not checked"
                                : lifted.contradicts_claim ? ", which is not the value"
                                                           : ", and the value bears that out"));
  }
  if (claim == Claim::none) return {};
  std::string_view remark = claim == Claim::unsat ? ", which is the solver's word and is not checked" : "";
  if (claim == Claim::sat && lifted.exceeds) remark = ", and the witness bears that out";
  if (lifted.contradicts_claim) remark = ", but its own witness says otherwise";
  return row("claim", fmt::format("{}{}", name_of(claim), remark));
}

}  // namespace

Status run_lift(Tool& tool) {
  std::string source_path;
  std::string answer_path = "-";
  bool json = false;
  std::optional<Format> via;
  SolveOptions options;
  tool.options().positional("SOURCE", source_path, true);
  tool.options().positional("ANSWER", answer_path, false);
  tool.options().flag("--json", json, "write JSON");
  CommandLine::Choices<Format> formats;
  for (const FormatRow& format : all_formats()) {
    if (format.read != nullptr && format.write != nullptr) formats.emplace_back(format.name, format.format);
  }
  tool.options().choice<std::optional<Format>, Format>(
      "--via", via, formats, "as it was given to 'sdpn convert', or the format that the solver got");
  add_engine_options(tool, options);
  tool.parse_with_input();
  if (source_path == "-" && answer_path == "-")
    throw UsageError("only one of SOURCE and ANSWER can be standard input");

  const Document& source = tool.load(source_path);
  const Answer answer = read_answer(tool.bytes_of(answer_path), display_name(answer_path));
  const Lifted lifted =
      answer.kind == Answer::Kind::count
          ? lift_count(source.instance, answer, via, source.positions->formula_scale, options, tool.budget(),
                       reduce_options_for(tool))
          : lift_answer(source.instance, answer, via, options, tool.budget(), reduce_options_for(tool));
  for (const std::string& remark : lifted.remarks) tool.report(answer.location, "warning", remark);
  if (json) {
    Json::Members members = value_members(source.instance, lifted.value, options.approximate, lifted.exceeds);
    if (lifted.witness) append(members, witness_members(source, *lifted.witness));
    append(members, Json::Members{{"claim", answer.claim == Claim::none ? Json() : name_of(answer.claim)},
                                  {"contradicts_claim", lifted.contradicts_claim}});
    if (lifted.reported)
      members.emplace_back("reported",
                           Json::verbatim(estimate_of(Interval::exactly(*lifted.reported)).decimal));
    Tool::print(Json::object(members).text() + '\n');
  } else if (lifted.witness && lifted.value) {
    Tool::print(row("value", describe_value(*lifted.value)) + verdict_row(source.instance, lifted.exceeds) +
                witness_row(source, *lifted.witness) + describe_claim(answer.claim, lifted));
  } else {
    Tool::print(describe_claim(answer.claim, lifted));
  }
  if (!lifted.contradicts_claim) return Status::done;
  if (lifted.reported) {
    tool.report(answer.location, "error",
                "the solver's number is not the exact value; were the same question flags given both ways?");
    return Status::mismatch;
  }
  tool.report(answer.location, "error",
              fmt::format("the solver says {}, but its witness {} the threshold; were the same question "
                          "flags given both ways?",
                          name_of(answer.claim), answer.claim == Claim::sat ? "misses" : "exceeds"));
  return Status::mismatch;
}

}  // namespace sdpn::cli
