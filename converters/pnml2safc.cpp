#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Reduces any bounded net to a safe, acyclic free-choice net with the same values, by solving its "
      "loops.",
      "pnml2safc mined.pnml --control 'Send Fine' --goal Payment | pnml2bn -o mined.xmlbif"};
  return cli::run_tool("pnml2safc", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, {Format::pnml});
    const Net& net = filter.read<Net>(Problem::net);
    filter.write(*net_to_safc(net, tool.budget()).target);
    return cli::Status::done;
  });
}
