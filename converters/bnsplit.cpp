#include <cstdint>

#include "converters/cli/filter.hpp"
#include "formats/reports/sizes.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Cascades the wide tables of a Bayesian network into chains of small ones. Its variables keep their "
      "joint distribution.",
      "bnsplit wide.bif --max-parents 3 -o narrow.bif"};
  return cli::run_tool("bnsplit", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, cli::formats_for(Problem::bayes));
    ReduceOptions options;
    tool.options().number(
        "--max-parents", 2, 1000, "the most parents of a table (default: 2)",
        [&](std::uint64_t most) { options.max_parents = static_cast<std::uint32_t>(most); });
    tool.options().flag("--only-smaller", options.only_smaller,
                        "leave a table whole if its cascade would be larger");
    const auto& network = filter.read<BayesNet>(Problem::bayes);
    const Reduction split = split_tables(network, options, tool.budget());
    filter.write(*split.target, tool.format());
    tool.note("before: " + describe_size(tool.instance()) + "; after: " + describe_size(*split.target));
    return cli::Status::done;
  });
}
