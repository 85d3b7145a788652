#include "formats/answers/lift.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "converters/cli/step_options.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/diagram_answer.hpp"
#include "formats/answers/named_target.hpp"
#include "formats/io/files.hpp"
#include "formats/registry.hpp"
#include "formats/reports/lifted.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {
namespace {

constexpr int kReportedDigits = 7;

std::string describe_claim(const Answer& answer, const Lifted& lifted) {
  const Claim claim = answer.claim;
  if (lifted.reported) {
    const std::string_view verdict =
        !lifted.is_checked    ? "which is the solver's word and is not checked"
        : answer.is_heuristic ? (lifted.contradicts_claim ? "an estimate that misses its guarantee"
                                                          : "an estimate that keeps its guarantee")
        : lifted.models
            ? (lifted.contradicts_claim ? "which is not the count" : "and the count bears that out")
        : lifted.contradicts_claim ? "which is not the value"
                                   : "and the value bears that out";
    // An exact number can be wrong in a digit that rounding would hide.
    const bool is_exact = lifted.contradicts_claim && answer.range && answer.range->is_exact();
    return row("reported", fmt::format("{}, {}",
                                       is_exact ? abridged(*lifted.reported)
                                                : rounded_decimal(*lifted.reported, kReportedDigits),
                                       verdict));
  }
  if (claim == Claim::none && answer.kind == Answer::Kind::program)
    return row("claim", "none, so a better witness may exist");
  if (claim == Claim::none) return {};
  const bool is_unchecked = claim == Claim::unsat || claim == Claim::optimal;
  std::string_view remark = is_unchecked ? ", which is the solver's word and is not checked" : "";
  if (claim == Claim::sat && lifted.exceeds) remark = ", and the witness bears that out";
  if (lifted.contradicts_claim) remark = ", but its own witness says otherwise";
  if (claim == Claim::infeasible) remark = ", which no program of ours is";
  return row("claim", fmt::format("{}{}", name_of(claim), remark));
}

// The question flags apply to the source, so a target that is the same file is not read again without them.
bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  return std::filesystem::equivalent(one, other, ignored);
}

void print_lifted(Tool& tool, const Document& source, const Answer& answer, const Lifted& lifted,
                  bool approximate, bool json) {
  if (json) {
    print_json(lift_result(source, answer, lifted, approximate, reporting_for(tool)));
  } else if (lifted.witness && lifted.value) {
    Tool::print(witness_rows(tool, source, "value", *lifted.witness, *lifted.value) +
                describe_claim(answer, lifted));
  } else {
    Tool::print((lifted.models ? row("models", abridged(*lifted.models)) : "") +
                describe_claim(answer, lifted));
  }
}

}  // namespace

Status run_lift(Tool& tool) {
  std::string source_path;
  std::string answer_path = "-";
  std::string target_path;
  bool json = false;
  std::optional<Format> via;
  SolveOptions options;
  tool.options().positional("SOURCE", source_path, true);
  tool.options().positional("ANSWER", answer_path, false);
  tool.options().flag("--json", json, "write JSON");
  tool.options().text("--target", "FILE", target_path,
                      "the file that the solver got, so that nothing is inferred");
  CommandLine::Choices<Format> formats;
  for (const FormatRow& format : all_formats()) {
    if ((format.read != nullptr && format.write != nullptr) || format.format == Format::lp)
      formats.emplace_back(format.name, format.format);
  }
  tool.options().choice<std::optional<Format>, Format>(
      "--via", via, formats, "as it was given to 'sdpn convert', or the format that the solver got");
  add_engine_options(tool, options);
  tool.parse_with_input();
  if (source_path == "-" && answer_path == "-")
    throw UsageError("only one of SOURCE and ANSWER can be standard input");
  if (target_path == "-" && (source_path == "-" || answer_path == "-"))
    throw UsageError("only one of SOURCE, ANSWER and the target can be standard input");

  const Diagram* diagram = tool.load_if_diagram(source_path);
  const Document* source = diagram == nullptr ? &tool.load(source_path) : nullptr;
  // In a pipe, the target is whole only once the solver has answered.
  const Answer answer = read_answer(tool.bytes_of(answer_path), display_name(answer_path));
  NamedTarget target;
  Provenance known = {.source = source};
  if (is_same_file(source_path, target_path) && answer.kind != Answer::Kind::program) {
    known.target = source;
  } else if (!target_path.empty()) {
    target.read(target_path, answer, target_read_options(tool), tool.budget(), known);
    if (diagram != nullptr) target.require_faithful_diagram(*diagram, tool.budget());
    if (source != nullptr) target.require_faithful_diagram(source->instance, tool.budget());
  }
  const ReduceOptions steps = reduce_options_for(tool);
  const Lifted lifted =
      diagram != nullptr
          ? lift_answer(*diagram, answer, via, options, tool.budget(), steps, known)
          : lift_answer(source->instance, answer, via, options, tool.budget(), steps, {}, known);
  for (const std::string& remark : lifted.remarks) tool.report(answer.location, "warning", remark);
  if (diagram != nullptr) {
    print_answer(*diagram,
                 {"value", lift_result(answer, lifted, options.approximate), describe_claim(answer, lifted)},
                 json);
  } else {
    print_lifted(tool, *source, answer, lifted, options.approximate, json);
  }
  if (!lifted.contradicts_claim) return Status::done;
  tool.report(answer.location, "error", describe_contradiction(answer, lifted));
  return Status::mismatch;
}

}  // namespace sdpn::cli
