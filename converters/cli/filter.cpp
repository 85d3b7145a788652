#include "converters/cli/filter.hpp"

#include <fmt/core.h>

#include "formats/registry.hpp"
#include "libsdpn/model/lists.hpp"
#include "libsdpn/model/text.hpp"

namespace sdpn::cli {

Filter::Filter(Tool& tool, std::vector<Format> formats) : tool_(tool), formats_(std::move(formats)) {
  CommandLine::Choices<Format> choices;
  for (const Format format : formats_) choices.emplace_back(name_of(format), format);
  tool.options().positional("INPUT", input_, false);
  tool.options().text("-o,--output", "FILE", output_, "replace this file, whole or not at all");
  tool.options().choice<std::optional<Format>, Format>(
      "--to", to_, choices, "the output's format (default: by the extension of -o)");
  write_options_.warn = tool.warning_handler();
}

const Document& Filter::read() {
  tool_.parse_with_input();
  return tool_.load(input_);
}

void Filter::require(const Instance& instance, Problem problem) {
  if (problem_of(instance) == problem) return;
  throw InputError(
      fmt::format("this is {}, and {} is needed; 'sdpn convert' goes from any format to any other",
                  noun_of(problem_of(instance)), noun_of(problem)));
}

std::optional<Format> Filter::chosen_format(Problem near) const {
  if (to_) return to_;
  std::vector<Format> named = formats_of_path(output_);
  std::erase_if(named, [&](Format format) { return !contains(formats_, format); });
  if (named.empty()) return std::nullopt;
  const auto close = std::ranges::find(named, near, [](Format format) { return problem_of(format); });
  return close != named.end() ? *close : named.front();
}

void Filter::write(const Instance& instance, std::optional<Format> default_format) {
  const std::optional<Format> chosen = chosen_format(problem_of(instance));
  const Format format = chosen.value_or(default_format.value_or(formats_.front()));
  if (!chosen && !formats_of_path(output_).empty()) {
    tool_.warn(fmt::format(
        "{} gets the {} format, whatever its extension suggests; 'sdpn convert' writes all formats",
        quote(output_), name_of(format)));
  }
  tool_.budget().check();
  // A slow reader at the other end of a pipe is no reason to stop half-way.
  if (output_ == "-") Interruptions::disarm();
  write_file(instance, format, output_, write_options_);
}

std::vector<Format> formats_for(Problem problem) {
  std::vector<Format> formats;
  for (const FormatRow& row : all_formats()) {
    if (row.problem == problem && row.write != nullptr && row.read != nullptr) formats.push_back(row.format);
  }
  return formats;
}

void add_cascade_option(CommandLine& options, ReduceOptions& reduce) {
  options.choice("--split", reduce.cascade, {{"all", true}, {"none", false}},
                 "cascade wide tables (default), or the paper's plain network");
}

void add_encoding_options(CommandLine& options, Encoding& encoding, bool& integer_policy) {
  options.choice("--encoding", encoding, {{"linear", Encoding::linear}, {"paper", Encoding::paper}},
                 "the SMT encoding of a net (default: linear)");
  options.choice("--policy-vars", integer_policy, {{"bool", false}, {"int", true}},
                 "the sort of its policy constants (default: bool)");
}

void add_script_options(CommandLine& options, ReduceOptions& reduce, WriteOptions& write) {
  add_encoding_options(options, reduce.encoding, reduce.integer_policy);
  options.flag("--maximize", reduce.maximize, "ask for the optimum, which only z3 understands");
  options.option("--no-model", {}, "ask only for the verdict, so that unsat brings no error",
                 [&write](const std::string& /*none*/) { write.ask_for_model = false; });
}

}  // namespace sdpn::cli
