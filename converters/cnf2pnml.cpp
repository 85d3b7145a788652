#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Reduces a CNF formula to a free-choice occurrence net, whose best value is the most clauses that can "
      "be satisfied.",
      "cnf2pnml formula.cnf | sdpn solve"};
  return cli::run_tool("cnf2pnml", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, cli::formats_for(Problem::net));
    const Cnf& formula = filter.read<Cnf>(Problem::cnf);
    filter.write(*cnf_to_net(formula, tool.budget()).target);
    return cli::Status::done;
  });
}
