#include "converters/cli/filter.hpp"

#include <fmt/format.h>

#include <utility>

#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {

Filter::Filter(Tool& tool, std::vector<Format> formats) : Output(tool, std::move(formats)), tool_(tool) {
  tool.options().positional("INPUT", input_, false);
}

void Filter::parse_once() {
  if (!std::exchange(is_parsed_, true)) tool_.parse_with_input();
}

const Diagram* Filter::read_if_diagram(Tool::Rules rules) {
  parse_once();
  return tool_.load_if_diagram(input_, rules);
}

const Document& Filter::read() {
  parse_once();
  return tool_.load(input_);
}

void Filter::require(const Instance& instance, Problem problem) {
  if (problem_of(instance) == problem) return;
  const bool is_end = problem_of(instance) == Problem::smt;
  throw InputError(fmt::format("this is {}, and {} is needed; {}", noun_of(problem_of(instance)),
                               noun_of(problem),
                               is_end ? "Real terms (QF_LRA, QF_NRA) are not converted, so start from the net"
                                      : "'sdpn convert' takes the steps between them"));
}

}  // namespace sdpn::cli
