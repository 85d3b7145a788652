#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "converters/cli/graphviz.hpp"
#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "formats/drawings/drawings.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/model/nouns.hpp"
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

std::string graph_of(const Instance& instance, bool solved, bool as_process, const Budget& budget) {
  constexpr std::size_t kMostStates = 500;
  const auto* net = std::get_if<Net>(&instance);
  const auto* network = std::get_if<BayesNet>(&instance);
  if (net == nullptr && (network == nullptr || as_process)) {
    throw InputError(fmt::format("this is {}; 'sdpn convert --to pnml' makes a net of it to draw",
                                 noun_of(problem_of(instance))));
  }
  if (as_process) {
    const Mdp process = net_to_mdp(*net, false, budget);
    if (process.states.size() > kMostStates)
      throw LimitError(
          fmt::format("the process has {} states, and a picture can show {}; pnml2mdp writes it out",
                      process.states.size(), kMostStates));
    return draw_process(*net, process);
  }
  std::optional<Highlight> highlight;
  if (solved) {
    const Solution solution = solve(instance, {}, budget);
    if (solution.limit) throw LimitError(*solution.limit);
    highlight = {solution.witness, "optimum " + describe_value(solution.value)};
  }
  return net != nullptr ? draw_net(*net, highlight) : draw_network(*network, highlight);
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
  tool.options().flag("--solve", solved, "show the best constant policy, or the best assignment");
  tool.options().flag("--mdp", as_process, "draw a small net's Markov decision process");
  tool.parse_with_input();
  if (solved && as_process)
    throw UsageError(
        "--solve and --mdp do not go together; 'sdpn solve --policy positional' solves the process");
  if (format.empty()) format = picture_format(formats, output);

  const Instance& instance =
      tool.load(input, solved || as_process ? Tool::Priorities::refused : Tool::Priorities::tolerated,
                as_process ? PolicyKind::positional : PolicyKind::constant)
          .instance;
  const std::string picture = [&] {
    const StatusLine status;
    const std::string graph = graph_of(instance, solved, as_process, tool.budget());
    return format == "dot" ? graph : rendered(graph, format, tool.budget());
  }();
  tool.budget().check();
  replace_file(output, picture);
  return Status::done;
}

}  // namespace sdpn::cli
