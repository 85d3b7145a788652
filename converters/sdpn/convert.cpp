#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "converters/cli/filter.hpp"
#include "converters/sdpn/commands.hpp"
#include "formats/questions/strategy.hpp"
#include "formats/registry.hpp"
#include "formats/reports/sizes.hpp"
#include "formats/reports/verification.hpp"
#include "formats/routing.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {

namespace {

// The options of the way from what was read to what is written.
class Conversion {
 public:
  explicit Conversion(Tool& tool)
      : tool_(tool), filter_(tool, writable_formats()), steps_(reduce_options_for(tool)) {
    add_via_option(tool.options(), via_, "pass through this format's problem");
    tool.options().flag("-v,--verbose", verbose_, "show the route and the sizes");
    tool.options().section("Steps");
    add_diagram_option(tool.options(), as_diagram_);
    add_cascade_option(tool.options(), steps_);
    add_script_options(tool.options(), steps_, filter_.write_options());
    add_three_literals_option(tool.options(), steps_);
    add_shift_option(tool.options(), filter_.write_options());
  }

  void run() {
    tool_.expect_no_marking();
    if (const Diagram* diagram = filter_.read_if_diagram(Tool::Rules::as_read)) return convert(*diagram);
    const Instance& source = filter_.read().instance;
    const Format format = format_near(as_diagram_ ? Problem::bayes : problem_of(source));
    // From one file of a net to another, nothing is lost by a missing marking.
    if (!contains(formats_for(Problem::net), format) || via_.value_or(Problem::net) != Problem::net)
      tool_.warn_if_unmarked();
    tell(fmt::format("read {} as {}", name_of(tool_.format()), name_of(problem_of(source))), source);
    go_on(tool_.as_reduction(), format);
  }

 private:
  static std::vector<Format> writable_formats() {
    std::vector<Format> writable;
    for (const FormatRow& format : all_formats()) {
      if (format.write != nullptr) writable.push_back(format.format);
    }
    return writable;
  }

  [[nodiscard]] Format format_near(Problem problem) const {
    const std::optional<Format> format = filter_.chosen_format(problem);
    if (!format) throw UsageError("name the output's format with --to, or by the extension of -o");
    return *format;
  }

  template <class Model>
  void tell(const std::string& step, const Model& model) const {
    if (verbose_) tool_.note(step + ": " + describe_size(sizes_of(model)));
  }

  void convert(Diagram diagram) {
    const Format format = format_near(Problem::bayes);
    tell(fmt::format("read {} as diagram", name_of(tool_.format())), diagram);
    if (!via_ && (as_diagram_ || holds_diagrams(format))) return write(diagram, format);
    if (const auto remark = shorten_long_rules(diagram, tool_.budget())) tool_.note(*remark);
    if (problem_of(format) == Problem::bayes && !holds_diagrams(format)) {
      tool_.note(
          fmt::format("the {} format holds no decisions, so this is the network of the diagram's net, whose "
                      "values are probabilities",
                      name_of(format)));
    }
    const Reduction reduction = diagram_to_net(diagram, tool_.budget());
    tell("diagram -> net", *reduction.target);
    go_on(reduction, format);
  }

  void go_on(Reduction reduction, Format format) {
    const Instance& source = *reduction.target;
    // Only a net's encoding can be maximised.
    if (steps_.maximize && !via_ && format == Format::smt2 && problem_of(source) == Problem::cnf)
      via_ = Problem::net;
    const std::vector<Problem> problems = route_to_format(source, as_diagram_ ? Format::pnml : format, via_);
    for (std::size_t step = 1; step < problems.size(); ++step) {
      reduction = reduce(reduction, problems[step], steps_, tool_.budget());
      tell(describe_route({problems[step - 1], problems[step]}), *reduction.target);
    }
    if (as_diagram_) {
      const Diagram diagram = net_to_diagram(std::get<Net>(*reduction.target), steps_, tool_.budget()).target;
      tell("net -> diagram", diagram);
      return write(diagram, format);
    }
    const auto* formula = std::get_if<Cnf>(reduction.target.get());
    if (formula != nullptr && !formula->asks_satisfiability())
      tool_.warn(
          "a SAT solver ignores the threshold, which stands in a comment; --via pnml builds it into the "
          "clauses");
    write(*reduction.target, format);
  }

  template <class Model>
  void write(const Model& model, Format format) {
    filter_.write(model);
    if (verbose_) tool_.note(fmt::format("wrote {}", name_of(format)));
  }

  Tool& tool_;
  Filter filter_;
  ReduceOptions steps_;
  std::optional<Problem> via_;
  bool verbose_ = false;
  bool as_diagram_ = false;
};

}  // namespace

Status run_convert(Tool& tool) {
  Conversion(tool).run();
  return Status::done;
}

}  // namespace sdpn::cli
