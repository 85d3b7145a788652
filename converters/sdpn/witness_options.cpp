#include "converters/sdpn/witness_options.hpp"

#include <fmt/format.h>

#include <utility>

#include "formats/io/charset.hpp"
#include "formats/io/files.hpp"
#include "formats/questions/named_witness.hpp"
#include "formats/questions/strategy.hpp"
#include "libsdpn/model/nouns.hpp"

namespace sdpn::cli {

WitnessOptions::WitnessOptions(Tool& tool, const std::string& otherwise) : tool_(tool) {
  tool.options().option("--deactivate", "t1,t6", "the policy of a net (default: " + otherwise + ')',
                        [this](const std::string& list) { deactivated_.push_back(list); });
  tool.options().option("--assign", "a=1,b=0", "states of MAP variables, a formula's variables, or decisions",
                        [this](const std::string& list) { assigned_.push_back(list); });
  tool.options().text("--strategy", "FILE", strategy_path_,
                      "a diagram's strategy, as 'solve --json' writes it");
}

Witness WitnessOptions::strategy(const Diagram& diagram) const {
  if (!deactivated_.empty())
    throw InputError("this is an influence diagram, so give its witness with --strategy or --assign");
  StrategyBuilder builder(diagram, tool_.budget());
  if (!strategy_path_.empty()) {
    const std::string name = display_name(strategy_path_);
    builder.read_json(
        {decode(tool_.bytes_of(strategy_path_), name, {}).text, name, tool_.read_options(), tool_.budget()});
  }
  builder.assign(assigned_, tool_.warning_handler());
  return std::move(builder).build();
}

Witness WitnessOptions::witness() {
  if (!strategy_path_.empty())
    throw InputError(fmt::format("--strategy is for an influence diagram, and this is {}",
                                 noun_of(problem_of(tool_.instance()))));
  return named_witness(tool_.instance(), deactivated_, assigned_, tool_.warning_handler());
}

}  // namespace sdpn::cli
