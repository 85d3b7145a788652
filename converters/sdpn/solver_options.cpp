#include "converters/sdpn/solver_options.hpp"

#include <cstddef>
#include <string_view>

#include "libsdpn/support/text.hpp"

namespace sdpn::cli {

SolverOptions::SolverOptions(CommandLine& options, const std::string& preset_help,
                             const std::string& section) {
  static const std::vector<corpus::Solver> all = corpus::solver_presets();
  std::vector<std::string_view> names;
  for (const corpus::Solver& preset : all) names.emplace_back(preset.name);
  options.choice_of_words("--solver", names, preset_help,
                          [this](std::size_t index) { presets_.push_back(all[index]); });
  if (!section.empty()) options.section(section);
  options.option(
      "--command", "'PROGRAM {file}'",
      "any other solver, run without a shell; also {evid}, {query}, {scratch}, {answer}, {seconds}",
      [this](const std::string& given) {
        if (command_) throw UsageError("--command can be given only once");
        command_ = given;
      });
  options.option(
      "--format", "FORMAT", "which file that command gets (default: the source)",
      [this](const std::string& given) {
        format_ = format_named(given);
        if (!format_)
          throw UsageError("--format takes the name of a format, such as smt2, dimacs, uai or lp, and got " +
                           quote(given));
      });
  options.text("--name", "NAME", name_, "that command's name in the results");
}

std::vector<corpus::Solver> SolverOptions::chosen() const {
  if (!command_ && (format_ || !name_.empty())) throw UsageError("--format and --name go with --command");
  std::vector<corpus::Solver> solvers = presets_;
  if (command_) solvers.push_back(corpus::solver_of_command(*command_, format_, name_));
  for (const corpus::Solver& solver : solvers) corpus::require_program(solver);
  return solvers;
}

}  // namespace sdpn::cli
