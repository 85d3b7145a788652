#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Reduces a bounded net to a Bayesian network with one MAP variable "
      "for each controllable transition, or to an influence diagram.",
      "pnml2bn model.pnml --control t1,t5 --goal p6 -o model.xmlbif"};
  return cli::run_tool("pnml2bn", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, cli::formats_for(Problem::bayes));
    ReduceOptions options = cli::reduce_options_for(tool);
    cli::add_cascade_option(tool.options(), options);
    bool as_diagram = false;
    cli::add_diagram_option(tool.options(), as_diagram);
    const Net& net = filter.read<Net>(Problem::net);
    if (as_diagram) {
      filter.write(net_to_diagram(net, options, tool.budget()).target);
    } else {
      filter.write(*net_to_bayes(net, options, tool.budget()).target);
    }
    return cli::Status::done;
  });
}
