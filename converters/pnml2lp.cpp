#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Writes a mixed-integer linear program whose optimum is that of a bounded net's constant policies, for "
      "HiGHS, CBC, GLPK, SCIP or Gurobi.",
      "pnml2lp m.pnml -o m.lp && cbc m.lp solve solution stdout | sdpn lift m.pnml"};
  return cli::run_tool("pnml2lp", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, {Format::lp});
    filter.read<Net>(Problem::net);
    filter.write(tool.instance());
    return cli::Status::done;
  });
}
