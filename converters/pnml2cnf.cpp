#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Writes DIMACS that is satisfiable exactly if some constant policy of a bounded net "
      "is worth more than the threshold.",
      "pnml2cnf m.pnml --threshold 2/3 | cadical | sdpn lift m.pnml --threshold 2/3"};
  return cli::run_tool("pnml2cnf", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, {Format::dimacs});
    ReduceOptions options = cli::reduce_options_for(tool);
    cli::add_circuit_option(tool.options(), options);
    cli::add_three_literals_option(tool.options(), options);
    const Net& net = filter.read<Net>(Problem::net);
    filter.write(*net_to_cnf(net, options, tool.budget()).target);
    return cli::Status::done;
  });
}
