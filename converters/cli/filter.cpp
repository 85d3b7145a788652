#include "converters/cli/filter.hpp"

#include <fmt/format.h>

#include <utility>

#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {

Filter::Filter(Tool& tool, std::vector<Format> formats) : Output(tool, std::move(formats)), tool_(tool) {
  tool.options().positional("INPUT", input_, false);
}

const Document& Filter::read() {
  tool_.parse_with_input();
  return tool_.load(input_);
}

void Filter::require(const Instance& instance, Problem problem) {
  if (problem_of(instance) == problem) return;
  const bool is_end = problem_of(instance) == Problem::smt;
  throw InputError(fmt::format("this is {}, and {} is needed; {}", noun_of(problem_of(instance)),
                               noun_of(problem),
                               is_end ? "Real terms (QF_LRA, QF_NRA) are not converted, so start from the net"
                                      : "'sdpn convert' goes from any format to any other"));
}

}  // namespace sdpn::cli
