#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <variant>
#include <vector>

#include "converters/cli/filter.hpp"
#include "converters/sdpn/commands.hpp"
#include "formats/registry.hpp"
#include "formats/reports/sizes.hpp"
#include "formats/routing.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {

Status run_convert(Tool& tool) {
  std::vector<Format> writable;

  for (const FormatRow& format : all_formats()) {
    if (format.write != nullptr) writable.push_back(format.format);
  }
  Filter filter(tool, writable);
  std::optional<Problem> via;
  bool verbose = false;
  ReduceOptions options = reduce_options_for(tool);
  add_via_option(tool.options(), via, "pass through this format's problem");
  tool.options().flag("-v,--verbose", verbose, "show the route and the sizes");
  tool.options().section("Steps");
  add_cascade_option(tool.options(), options);
  add_script_options(tool.options(), options, filter.write_options());
  add_three_literals_option(tool.options(), options);
  add_shift_option(tool.options(), filter.write_options());

  tool.expect_no_marking();
  const Document& source = filter.read();
  const std::optional<Format> format = filter.chosen_format(problem_of(source.instance));
  if (!format) throw UsageError("name the output's format with --to, or by the extension of -o");

  // From one file of a net to another, nothing is lost by a missing marking.
  if (!contains(formats_for(Problem::net), *format) || via.value_or(Problem::net) != Problem::net)
    tool.warn_if_unmarked();

  Reduction reduction = tool.as_reduction();
  if (verbose)
    tool.note(fmt::format("read {} as {}: {}", name_of(source.format), name_of(problem_of(source.instance)),
                          describe_size(source.instance)));
  // Only a net's encoding can be maximised.
  if (options.maximize && !via && *format == Format::smt2 && problem_of(source.instance) == Problem::cnf)
    via = Problem::net;
  const std::vector<Problem> problems = route_to_format(source.instance, *format, via);
  for (std::size_t step = 1; step < problems.size(); ++step) {
    reduction = reduce(reduction, problems[step], options, tool.budget());
    if (verbose)
      tool.note(fmt::format("{}: {}", describe_route({problems[step - 1], problems[step]}),
                            describe_size(*reduction.target)));
  }
  const auto* formula = std::get_if<Cnf>(reduction.target.get());
  if (formula != nullptr && !formula->asks_satisfiability())
    tool.warn(
        "a SAT solver ignores the threshold, which stands in a comment; --via pnml builds it into the "
        "clauses");
  filter.write(*reduction.target, format);
  if (verbose) tool.note(fmt::format("wrote {}", name_of(*format)));
  return Status::done;
}

}  // namespace sdpn::cli
