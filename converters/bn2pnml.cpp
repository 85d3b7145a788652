#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Reduces a Bayesian network, with its evidence and MAP variables, to a safe, acyclic free-choice net "
      "of the same value.",
      "bn2pnml alarm.bif --evidence BP=LOW --map LVFAILURE -o alarm.pnml"};
  return cli::run_tool("bn2pnml", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, cli::formats_for(Problem::net));
    const auto& network = filter.read<BayesNet>(Problem::bayes);
    filter.write(*bayes_to_net(network, tool.budget()).target);
    return cli::Status::done;
  });
}
