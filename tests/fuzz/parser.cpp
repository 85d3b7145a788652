#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/diagram_files.hpp>

#include "formats/answers/lift.hpp"
#include "formats/answers/verify_program.hpp"
#include "formats/questions/question.hpp"
#include "formats/questions/strategy.hpp"
#include "tests/support/diagram_checks.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/program_checks.hpp"
#include "tests/support/samples.hpp"

// One libFuzzer target for each parser, chosen by the variable SDPN_FUZZ_TARGET. What a reader accepts must
// be written and read back equal; any exception but a refusal is a finding.
namespace sdpn::test {
namespace {

void try_diagram(const Diagram& diagram, const Budget& budget) {
  std::size_t entries = 0;
  for (const Variable& node : diagram.nodes()) entries += node.table.size();
  if (entries > 10'000) return;
  check_diagram_round_trips(diagram);
  error_of([&] { solve(diagram, {.threads = 1}, budget); });
}

void try_strategy(const std::string& bytes) {
  static const Diagram diagram = example_diagram("launch.net");
  const ReadOptions options;
  error_of([&] {
    StrategyBuilder builder(diagram, Budget::standard());
    builder.read_json({bytes, "fuzz", options, Budget::standard()});
    check_strategy(diagram, std::move(builder).build());
  });
}

void try_format(Format format, const std::string& bytes) {
  // Small limits, so that a short input which asks for much is refused and not worked on.
  const Budget budget(std::chrono::seconds(2), std::nullopt, 100'000);
  std::optional<AnyDocument> document;
  error_of([&] {
    document = read_any(bytes, "fuzz", {.format = format, .lenient = bytes.size() % 2 == 0}, budget);
  });
  if (!document) return;
  if (const auto* found = std::get_if<DiagramDocument>(&*document))
    return try_diagram(found->diagram, budget);
  const Instance* instance = &std::get<Document>(*document).instance;
  const auto* network = std::get_if<BayesNet>(instance);
  const auto* formula = std::get_if<Cnf>(instance);
  if ((network != nullptr && network->entry_count() > 100'000) ||
      (formula != nullptr && formula->variable_count() > 10'000))
    return;
  if (threshold_of(*instance) || problem_of(*instance) != Problem::smt) check_round_trips(*instance);
}

void try_program(const std::string& bytes) {
  const Budget budget(std::chrono::seconds(2), std::nullopt, 100'000);
  std::optional<ProgramFile> file;
  error_of([&] { file = program_in(bytes, "fuzz", {}, budget); });
  if (!file) return;
  check_program_round_trip(file->program);
  static const Instance net = example("safc.pnml");
  error_of([&] { verify_program(net, *file, {.samples = 1}, budget); });
}

void try_answer(const std::string& bytes) {
  static const std::vector<Instance> sources = {example("safc.pnml"), example("dmap.bif"),
                                                formula_of(3, {{1, -2}, {2, 3}})};
  for (const Instance& source : sources)
    error_of([&] {
      lift_answer(source, read_answer(bytes, "fuzz"), std::nullopt, {.threads = 1}, Budget::standard());
    });
}

void try_goal(const std::string& bytes) {
  static const Instance net = example("safc.pnml");
  Instance asked = net;
  Question question;
  question.goal = {bytes};
  error_of([&] { ask(question, asked); });
}

}  // namespace
}  // namespace sdpn::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sdpn;
  const std::string bytes(data, data + size);
  static const char* const chosen = std::getenv("SDPN_FUZZ_TARGET");
  const std::string_view target = chosen != nullptr ? chosen : "pnml";
  if (target == "lp") {
    test::try_program(bytes);
  } else if (target == "strategy") {
    test::try_strategy(bytes);
  } else if (const std::optional<Format> format = format_named(target)) {
    test::try_format(*format, bytes);
  } else {
    (target == "answer" ? test::try_answer : test::try_goal)(bytes);
  }
  return 0;
}
