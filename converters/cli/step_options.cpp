#include "converters/cli/step_options.hpp"

#include <memory>
#include <utility>

#include "formats/registry.hpp"

namespace sdpn::cli {

ReduceOptions reduce_options_for(const Tool& tool) {
  return {.encoding = Encoding::automatic,
          .on_safc_step = [&tool, said = std::make_shared<bool>()](const std::string& reason) {
            if (!std::exchange(*said, true)) tool.note("taking the step of pnml2safc first, since " + reason);
          }};
}

void add_cascade_option(CommandLine& options, ReduceOptions& reduce) {
  options.choice("--split", reduce.cascade, {{"all", true}, {"none", false}},
                 "cascade wide tables (default), or the paper's plain network");
}

void add_diagram_option(CommandLine& options, bool& as_diagram) {
  options.flag("--diagram", as_diagram, "an influence diagram with the same values: xmlbif, hugin or xdsl");
}

void add_three_literals_option(CommandLine& options, ReduceOptions& reduce) {
  options.flag("--3sat", reduce.three_literals, "exactly three literals a clause (default: at most three)");
}

void add_circuit_option(CommandLine& options, ReduceOptions& reduce) {
  options.choice("--encoding", reduce.encoding, {{"auto", Encoding::automatic}, {"linear", Encoding::linear}},
                 "auto (default) does the sums itself; linear is all adders");
}

void add_shift_option(CommandLine& options, WriteOptions& write) {
  options.flag("--shift", write.shift_rewards, "make the process's rewards non-negative");
}

void add_via_option(CommandLine& options, std::optional<Problem>& via, const std::string& help) {
  CommandLine::Choices<Problem> stops;
  for (const FormatRow& format : all_formats()) {
    if (format.read != nullptr && format.write != nullptr) stops.emplace_back(format.name, format.problem);
  }
  options.choice<std::optional<Problem>, Problem>("--via", via, stops, help);
}

void add_encoding_options(CommandLine& options, Encoding& encoding, bool& integer_policy) {
  options.choice("--encoding", encoding,
                 {{"auto", Encoding::automatic}, {"linear", Encoding::linear}, {"paper", Encoding::paper}},
                 encoding == Encoding::automatic ? "a net's encoding; auto (default) does the sums itself"
                                                 : "the SMT encoding of a net (default: linear)");
  options.choice("--policy-vars", integer_policy, {{"bool", false}, {"int", true}},
                 "the sort of its policy constants (default: bool)");
}

void add_script_options(CommandLine& options, ReduceOptions& reduce, WriteOptions& write) {
  add_encoding_options(options, reduce.encoding, reduce.integer_policy);
  options.flag("--maximize", reduce.maximize, "ask for the optimum, which only z3 understands");
  options.option("--no-model", {}, "ask only for the verdict, so that unsat brings no error",
                 [&write](const std::string& /*none*/) { write.ask_for_model = false; });
}

}  // namespace sdpn::cli
