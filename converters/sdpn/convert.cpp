#include <fmt/core.h>

#include "converters/cli/filter.hpp"
#include "converters/sdpn/commands.hpp"
#include "formats/registry.hpp"
#include "formats/report/sizes.hpp"

namespace sdpn::cli {

Status run_convert(Tool& tool) {
  std::vector<Format> writable;
  CommandLine::Choices<Problem> stops;
  for (const FormatRow& format : all_formats()) {
    if (format.write != nullptr) writable.push_back(format.format);
    if (format.read != nullptr) stops.emplace_back(format.name, format.problem);
  }
  Filter filter(tool, writable);
  std::optional<Problem> via;
  bool verbose = false;
  ReduceOptions options;
  tool.options().choice<std::optional<Problem>, Problem>("--via", via, stops,
                                                         "pass through this format's problem");
  tool.options().flag("-v,--verbose", verbose, "show the route and the sizes");
  tool.options().section("Steps");
  add_cascade_option(tool.options(), options);
  add_script_options(tool.options(), options, filter.write_options());

  const Document& source = filter.read();
  const std::optional<Format> format = filter.chosen_format(problem_of(source.instance));
  if (!format) throw UsageError("name the output's format with --to, or by the extension of -o");

  Reduction reduction = tool.as_reduction();
  if (verbose)
    tool.note(fmt::format("read {} as {}: {}", name_of(source.format), name_of(problem_of(source.instance)),
                          describe_size(source.instance)));
  const auto go_to = [&](Problem goal) {
    const std::vector<Problem> problems = route(problem_of(*reduction.target), goal);
    for (std::size_t step = 1; step < problems.size(); ++step) {
      reduction = reduce(reduction, problems[step], options, tool.budget());
      if (verbose)
        tool.note(fmt::format("{}: {}", describe_route({problems[step - 1], problems[step]}),
                              describe_size(*reduction.target)));
    }
  };
  if (via) go_to(*via);
  go_to(problem_of(*format));
  filter.write(*reduction.target, format);
  if (verbose) tool.note(fmt::format("wrote {}", name_of(*format)));
  return Status::done;
}

}  // namespace sdpn::cli
