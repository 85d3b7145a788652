#include <fmt/format.h>

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "converters/cli/graphviz.hpp"
#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/witness_options.hpp"
#include "formats/drawings/drawings.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/explain/frequencies.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {
namespace {

std::string picture_format(const std::vector<std::string_view>& formats, const std::string& path) {
  std::string extension = lowered(path.substr(path.rfind('.') + 1));
  if (contains(formats, extension)) return extension;
  if (has(path.substr(path.rfind('/') + 1), ".") && extension != "gv")
    throw UsageError(fmt::format("pictures are {}; name one by the extension or with --to",
                                 abridged_list({formats.begin(), formats.end()})));
  return std::string(formats.front());
}

template <class Model>
Solution optimum_to_draw(const Model& model, PolicyKind policy, const Budget& budget) {
  Solution solution = solve(model, {.policy = policy}, budget);
  if (solution.limit) throw LimitError(*solution.limit);
  return solution;
}

// The fraction of a mined net would be wider than the picture.
std::string value_caption(std::string_view heading, const Interval& value, std::string_view meaning = {}) {
  constexpr std::size_t kLongest = 48;
  std::string number = describe_value(value);
  if (number.size() > kLongest) number = "~ " + rounded_decimal(value.lower, 12);
  return fmt::format("{} {}{}{}", heading, number, meaning.empty() ? "" : "\n", meaning);
}

Mdp chain_of(const Net& net, const std::vector<PolicyRule>& rules, const Budget& budget) {
  std::map<Situation, std::vector<TransitionId>> table;
  for (const auto& [situation, deactivated] : rules) table.emplace(situation, deactivated);
  const auto look_up = [&](const Marking& marking, std::span<const PlaceId> seen) {
    const auto rule = table.find({marking, to_vector(seen)});
    return rule == table.end() ? std::vector<TransitionId>() : rule->second;
  };
  return net_to_chain(net, look_up, budget);
}

std::string process_graph(const Instance& instance, bool solved, const Budget& budget) {
  constexpr std::size_t kMostStates = 500;
  const Net& net = std::get<Net>(instance);
  const std::optional<Solution> best =
      solved ? std::optional(optimum_to_draw(instance, PolicyKind::positional, budget)) : std::nullopt;
  const Mdp process = best ? chain_of(net, best->rules, budget) : net_to_mdp(net, false, budget);
  if (process.states.size() > kMostStates) {
    throw LimitError(fmt::format(
        "the process has {} states, and a picture can show {}; {}", process.states.size(), kMostStates,
        best ? "'sdpn solve --policy positional' lists the policy" : "pnml2mdp writes it out"));
  }
  return draw_process(net, process, best ? value_caption("positional optimum", best->value) : "");
}

// The picture is of use without them, and the value may not depend on the part that they are hard for.
std::vector<Frequency> frequencies_to_draw(const Net& net, const Witness& policy, const Tool& tool) {
  Rows<TransitionId> each;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    each.push(transition);
    each.close_row();
  }
  std::string cause = "they would take long; 'sdpn explain' takes the time";
  try {
    if (auto found = frequencies_of(net, policy, each, Persistence::brief, tool.budget()))
      return std::move(*found);
  } catch (const InputError& error) {
    cause = error.what();
  }
  tool.warn("the probabilities of firing are left out, since " + cause);
  return {};
}

std::string instance_graph(const Instance& instance, bool solved, const std::optional<Witness>& given,
                           Tool& tool) {
  std::optional<Highlight> highlight;
  if (solved) {
    const Solution best = optimum_to_draw(instance, PolicyKind::constant, tool.budget());
    highlight = {best.witness, value_caption("optimum", best.value, meaning_of_value(instance))};
  } else if (given) {
    highlight = {*given, value_caption("value", evaluate(instance, *given, {}, tool.budget()),
                                       meaning_of_value(instance))};
  }
  const auto* net = std::get_if<Net>(&instance);
  if (net == nullptr) return draw_network(std::get<BayesNet>(instance), highlight);
  if (highlight) {
    highlight->frequencies = frequencies_to_draw(*net, highlight->witness, tool);
    report_on(tool.instance(), highlight->witness, reporting_for(tool));
  }
  return draw_net(*net, highlight);
}

std::string diagram_graph(const Diagram& diagram, bool solved, const WitnessOptions& given,
                          const Budget& budget) {
  if (solved) {
    const Solution best = optimum_to_draw(diagram, PolicyKind::constant, budget);
    return draw_diagram(diagram, Highlight{best.witness, value_caption("optimum", best.value)});
  }
  if (!given.are_given()) return draw_diagram(diagram, std::nullopt);
  const Witness strategy = given.strategy(diagram);
  return draw_diagram(diagram,
                      Highlight{strategy, value_caption("value", evaluate(diagram, strategy, {}, budget))});
}

std::string graph_of_input(Tool& tool, const std::string& input, bool solved, bool as_process,
                           WitnessOptions& given) {
  const bool needs_values = solved || as_process || given.are_given();
  const Diagram* diagram =
      as_process ? nullptr
                 : tool.load_if_diagram(input, needs_values ? Tool::Rules::listable : Tool::Rules::as_read);
  if (diagram != nullptr) {
    const StatusLine status;
    return diagram_graph(*diagram, solved, given, tool.budget());
  }
  const Instance& instance =
      tool.load(input, needs_values ? Tool::Priorities::refused : Tool::Priorities::tolerated,
                as_process ? PolicyKind::positional : PolicyKind::constant)
          .instance;
  const Problem problem = problem_of(instance);
  if (problem != Problem::net && (problem != Problem::bayes || as_process)) {
    throw InputError(
        fmt::format("this is {}; 'sdpn convert --to pnml' makes a net of it to draw", noun_of(problem)));
  }
  const std::optional<Witness> witness = given.are_given() ? std::optional(given.witness()) : std::nullopt;
  const StatusLine status;
  return as_process ? process_graph(instance, solved, tool.budget())
                    : instance_graph(instance, solved, witness, tool);
}

}  // namespace

Status run_draw(Tool& tool) {
  const std::vector<std::string_view> formats = {"dot", "svg", "png", "pdf"};
  std::string input = "-";
  std::string output = "-";
  std::string format;
  bool solved = false;
  bool as_process = false;
  tool.options().positional("INPUT", input, false);
  tool.options().text("-o,--output", "FILE", output, "replace this file, whole or not at all");
  tool.options().choice_of_words("--to", formats,
                                 "the picture's format (default: by the extension of -o, else dot)",
                                 [&](std::size_t index) { format = formats[index]; });
  tool.options().flag("--solve", solved, "show the best policy, or the best assignment");
  WitnessOptions given(tool, "none is shown");
  tool.options().flag("--mdp", as_process,
                      "draw a small net's decision process; with --solve, its best part");
  tool.parse_with_input();
  if (given.are_given() && (solved || as_process))
    throw UsageError("--deactivate, --assign and --strategy go with neither --solve nor --mdp");
  if (format.empty()) format = picture_format(formats, output);

  const std::string graph = graph_of_input(tool, input, solved, as_process, given);
  const std::string picture = [&] {
    const StatusLine status;
    return format == "dot" ? graph : rendered(graph, format, tool.budget());
  }();
  tool.budget().check();
  replace_file(output, picture);
  return Status::done;
}

}  // namespace sdpn::cli
