#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Writes SMT-LIB that is satisfiable exactly if some constant policy of a bounded net "
      "is worth more than the threshold.",
      "pnml2smt model.pnml --threshold 2/3 | z3 -in"};
  return cli::run_tool("pnml2smt", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, {Format::smt2});
    ReduceOptions options = cli::reduce_options_for(tool);
    cli::add_script_options(tool.options(), options, filter.write_options());
    const Net& net = filter.read<Net>(Problem::net);
    filter.write(*net_to_smt(net, options, tool.budget()).target);
    return cli::Status::done;
  });
}
