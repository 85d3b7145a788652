#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Writes the Markov decision process of a bounded net for PRISM or Storm. Its best total reward is that "
      "of the best positional policy.",
      "pnml2mdp loop.pnml -o loop.prism && prism loop.prism loop.prism.props"};
  return cli::run_tool("pnml2mdp", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, {Format::prism, Format::drn});
    cli::add_shift_option(tool.options(), filter.write_options());
    filter.read<Net>(Problem::net);
    filter.write(tool.instance());
    return cli::Status::done;
  });
}
