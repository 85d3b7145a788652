#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include "converters/sdpn/commands.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {
namespace {

struct Command {
  std::string_view name;
  Status (*run)(Tool&);
  std::string_view brief;
  About about;
};

constexpr std::array kCommands = {
    Command{"info",
            run_info,
            "sizes and class of an instance",
            {"Shows an instance's sizes and question, a net's class, and why it misses one.",
             "sdpn info model.pnml --validate"}},
    Command{"convert",
            run_convert,
            "from one format or problem to another",
            {"Converts a file to another format, by the shortest chain of reductions.",
             "sdpn convert formula.cnf -o formula.xmlbif"}},
    Command{"value",
            run_value,
            "the exact value of one witness",
            {"Gives the exact value of one policy of a net, one assignment, or one strategy of a diagram.",
             "sdpn value model.pnml --deactivate t1,t6"}},
    Command{"solve",
            run_solve,
            "the exact optimum, and a witness",
            {"Finds the exact optimum of a net, network, diagram or formula, with a witness.",
             "sdpn solve alarm.bif --evidence BP=LOW --map LVFAILURE,HYPOVOLEMIA"}},
    Command{
        "explain",
        run_explain,
        "what an answer is made of",
        {"Shows what each control of a net is worth, how likely each reward is, and how often each activity "
         "happens. For a network it gives the posterior, for a diagram the worth of each choice, and for a "
         "formula the clauses that fail.",
         "sdpn explain alarm.bif --evidence BP=LOW,CVP=HIGH --map LVFAILURE,HYPOVOLEMIA"}},
    Command{"verify",
            run_verify,
            "is a file a faithful reduction of another?",
            {"Checks that TARGET is a faithful reduction of SOURCE, to which the question flags apply. The "
             "status is 1 if it is not.",
             "sdpn verify formula.cnf formula.pnml"}},
    Command{"lift",
            run_lift,
            "a solver's output back to a witness",
            {"Reads what a solver printed for a converted file, carries the witness back to SOURCE, and "
             "evaluates it there. The status is 1 if it contradicts the solver's verdict.",
             "pnml2smt model.pnml | z3 -in | sdpn lift model.pnml"}},
    Command{"draw",
            run_draw,
            "a picture of a net, network, diagram or small MDP",
            {"Draws a net as the paper does, a network, a diagram, or a net's decision process. All formats "
             "but dot "
             "need Graphviz.",
             "sdpn draw model.pnml --solve -o model.svg"}},
    Command{"gen",
            run_gen,
            "one instance of a family",
            {"Generates one instance. 'sdpn gen FAMILY --help' shows a family's dials.",
             "sdpn gen n3 --size 1000 --seed 7 | sdpn solve"}},
    Command{"corpus build",
            run_corpus_build,
            "a benchmark corpus with proven answers",
            {"Builds the questions of a JSON spec in each of its formats, with a manifest of exact answers. "
             "It resumes where it was stopped. The status is 1 if an instance failed.",
             "sdpn corpus build corpus/smoke.json -o smoke"}},
    Command{"corpus merge",
            run_corpus_merge,
            "the manifest, after a build in shards",
            {"Writes the manifest of a corpus whose shards are all built.", "sdpn corpus merge standard"}},
    Command{
        "corpus check",
        run_corpus_check,
        "checksums, witnesses and reductions",
        {"Verifies a corpus's checksums, witnesses and reductions again. The status is 1 if it is damaged.",
         "sdpn corpus check smoke"}},
    Command{"corpus run",
            run_corpus_run,
            "solvers on a corpus",
            {"Runs solvers on a corpus, checks their witnesses, and records the results. The status is 1 if "
             "an answer is wrong.",
             "sdpn corpus run smoke --solver z3 --solver cadical --timeout 10"}},
    Command{
        "corpus report",
        run_corpus_report,
        "the results as CSV and HTML",
        {"Writes the results of a corpus's runs as CSV and as one HTML page.", "sdpn corpus report smoke"}},
};

std::string overview() {
  std::string text =
      "Usage: sdpn COMMAND [INPUT] [OPTIONS]\nExact tools for stochastic decision Petri nets, Bayesian "
      "networks and formulas.\n\n";
  for (const Command& command : kCommands) text += fmt::format("  {:<15}{}\n", command.name, command.brief);
  text += "\nFilters:";
  for (const std::string_view filter : split(SDPN_FILTER_NAMES, ' ')) {
    constexpr std::size_t kColumns = 80;
    put(text, text.size() - text.rfind('\n') + filter.size() > kColumns ? "\n         " : " ", filter);
  }
  return text + "\nEach command and filter has a --help.\n\nExample:\n  cnf2pnml formula.cnf | sdpn solve\n";
}

Status without_command(const std::vector<std::string>& arguments) {
  const std::string first = arguments.empty() ? "" : arguments.front();
  if (first == "--version") throw Answered{version_text()};
  if (first == "--help" || first == "-h" || first == "--help-all" || first == "help")
    throw Answered{overview()};
  std::vector<std::string_view> names;
  for (const Command& command : kCommands) names.push_back(command.name);
  const std::string typed = arguments.size() > 1 && first == "corpus" ? first + ' ' + arguments[1] : first;
  if (first == "corpus" && (typed == "corpus --help" || typed == "corpus -h")) throw Answered{overview()};
  const std::string hint = suggestion(typed, names);
  throw UsageError(fmt::format(
      "{}{}", first.empty() ? "a command is needed" : "there is no command " + quote(typed),
      hint.empty() || first.empty() ? "; the commands are " + abridged_list({names.begin(), names.end()})
                                    : hint));
}

}  // namespace
}  // namespace sdpn::cli

int main(int argc, char** argv) {
  using namespace sdpn::cli;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  for (const Command& command : kCommands) {
    const std::vector<std::string_view> words = sdpn::split(command.name, ' ');
    if (arguments.size() < words.size() || !std::equal(words.begin(), words.end(), arguments.begin()))
      continue;
    return Tool("sdpn " + std::string(command.name), {arguments.begin() + std::ssize(words), arguments.end()},
                command.about)
        .run(command.run);
  }
  return Tool("sdpn", {}, {}).run([&](Tool& /*tool*/) { return without_command(arguments); });
}
