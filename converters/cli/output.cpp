#include "converters/cli/output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "converters/cli/graphviz.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {

Output::Output(Tool& tool, std::vector<Format> formats) : tool_(tool), formats_(std::move(formats)) {
  CommandLine::Choices<Format> choices;
  for (const Format format : formats_) choices.emplace_back(name_of(format), format);
  tool.options().text("-o,--output", "FILE", path_, "replace this file, whole or not at all");
  tool.options().choice<std::optional<Format>, Format>(
      "--to", to_, choices, "the output's format (default: by the extension of -o)");
  if (contains(formats_, Format::pnml))
    tool.options().flag("--layout", layout_, "give a net's nodes positions, by Graphviz");
  write_options_.warn = tool.warning_handler();
}

std::optional<Format> Output::chosen_format(Problem near) const {
  if (to_) return to_;
  std::vector<Format> named = formats_of_path(path_);
  std::erase_if(named, [&](Format format) { return !contains(formats_, format); });
  if (named.empty()) return std::nullopt;
  const auto close = std::ranges::find(named, near, [](Format format) { return problem_of(format); });
  return close != named.end() ? *close : named.front();
}

Format Output::format_for(Problem problem, Format default_format) const {
  const std::optional<Format> chosen = chosen_format(problem);
  const Format format = chosen.value_or(default_format);
  if (!chosen && !formats_of_path(path_).empty()) {
    tool_.warn(fmt::format(
        "{} gets the {} format, whatever its extension suggests; 'sdpn convert' writes all formats",
        quote(path_), name_of(format)));
  }
  if (layout_ && format != Format::pnml && format != Format::pipe && format != Format::prom)
    throw UsageError("--layout is for the formats pnml, pipe and prom");
  return format;
}

void Output::write(const Diagram& diagram) {
  write_file(diagram, format_for(Problem::bayes, Format::xmlbif), path_, write_options_, tool_.budget());
}

void Output::write(const Instance& instance, std::optional<Format> default_format) {
  const Format format = format_for(problem_of(instance), default_format.value_or(formats_.front()));
  // A process keeps what positional policies can do, and they see the order in which cells fire.
  if (format == Format::prism || format == Format::drn) tool_.require_no_priorities(PolicyKind::positional);
  const std::optional<Instance> placed =
      layout_ ? std::optional<Instance>(laid_out(std::get<Net>(instance), tool_.budget())) : std::nullopt;
  tool_.budget().check();
  write_file(placed ? *placed : instance, format, path_, write_options_, tool_.budget());
}

std::vector<Format> formats_for(Problem problem) {
  std::vector<Format> formats;
  for (const FormatRow& row : all_formats()) {
    if (row.problem == problem && row.write != nullptr && row.read != nullptr) formats.push_back(row.format);
  }
  return formats;
}

}  // namespace sdpn::cli
