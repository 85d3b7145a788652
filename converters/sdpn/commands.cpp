#include "converters/sdpn/commands.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdint>
#include <variant>

#include "converters/cli/terminal.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {

std::string meaning_row(const Instance& instance) {
  const std::string_view meaning = meaning_of_value(instance);
  return meaning.empty() ? "" : row("", meaning);
}

std::string posterior_hint_row(const Instance& instance) {
  const auto* network = std::get_if<BayesNet>(&instance);
  if (network == nullptr || network->is_weighted()) return {};
  const BayesQuestion& question = network->question();
  if (question.map.empty() || question.evidence.empty()) return {};
  return row("", "'sdpn explain' gives the posterior, P(assignment | evidence)");
}

std::string verdict_row(const Instance& instance, std::optional<bool> exceeds) {
  return verdict_row(threshold_of(instance), exceeds);
}

std::string verdict_row(const std::optional<Rational>& threshold, std::optional<bool> exceeds) {
  if (!threshold) return {};
  if (!exceeds) return row("verdict", "undecided against " + abridged(*threshold));
  return row("verdict", painted(*exceeds ? "exceeds" : "does not exceed",
                                *exceeds ? Colour::green : Colour::yellow, STDOUT_FILENO) +
                            ' ' + abridged(*threshold));
}

std::string witness_row(const Document& document, const Witness& witness) {
  if (witness.empty()) return {};
  const auto [heading, text] = describe_witness(document, witness);
  return row(heading, text);
}

std::string witness_rows(const Tool& tool, const Document& document, std::string_view heading,
                         const Witness& witness, const Interval& value) {
  const Instance& instance = document.instance;
  return row(heading, describe_value(value)) + meaning_row(instance) +
         verdict_row(instance, exceeds_threshold(instance, value)) + witness_row(document, witness) +
         report_on(instance, witness, reporting_for(tool)).rows;
}

// --from, --charset, --net, --as-factors and --no-forgetting are about the source.
ReadOptions target_read_options(const Tool& tool) {
  ReadOptions reading = tool.read_options();
  reading.format.reset();
  reading.charset.clear();
  reading.net_id.clear();
  reading.as_factors = false;
  reading.no_forgetting = false;
  reading.warn = tool.warning_handler();
  return reading;
}

void add_engine_options(Tool& tool, SolveOptions& options) {
  CommandLine::Choices<Engine> engines;
  for (const Engine engine : {Engine::automatic, Engine::reference, Engine::rewrite, Engine::smt,
                              Engine::elimination, Engine::graph})
    engines.emplace_back(name_of(engine), engine);
  tool.options().choice("--engine", options.engine, engines, "the method (default: auto)");
  tool.options().flag("--approx", options.approximate, "floating point, with a proven error bound");
  tool.options().number("--threads", 1, 1024, "how many to use (default: all cores)",
                        [&](std::uint64_t count) { options.threads = static_cast<unsigned>(count); });
  options.on_estimate = [&tool](const Interval& value) {
    tool.note("the value is " + describe_value(value) +
              "; its exact digits take longer (--approx stops here)");
  };
}

Reporting reporting_for(const Tool& tool) {
  return {tool.budget(), tool.warning_handler(), tool.names_final_marking() ? Effort::full : Effort::slight};
}

void print_json(const Json::Members& members) { Tool::print(Json::object(members).text() + '\n'); }

}  // namespace sdpn::cli
