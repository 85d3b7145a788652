#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Reduces a Bayesian network with its question, or an influence diagram, to a safe, acyclic free-choice "
      "net of the same value.",
      "bn2pnml alarm.bif --evidence BP=LOW --map LVFAILURE -o alarm.pnml"};
  return cli::run_tool("bn2pnml", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, cli::formats_for(Problem::net));
    const Diagram* diagram = filter.read_if_diagram();
    const Reduction reduction = diagram != nullptr
                                    ? diagram_to_net(*diagram, tool.budget())
                                    : bayes_to_net(filter.read<BayesNet>(Problem::bayes), tool.budget());
    filter.write(*reduction.target);
    return cli::Status::done;
  });
}
