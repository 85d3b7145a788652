#include "converters/cli/filter.hpp"

int main(int argc, char** argv) {
  using namespace sdpn;
  constexpr cli::About kAbout = {
      "Turns an SMT-LIB script over Booleans and bit-vectors into DIMACS that is satisfiable exactly if the "
      "script is. Comments map its constants to variables.",
      "smt2cnf adder.smt2 | cadical | sdpn lift adder.smt2"};
  return cli::run_tool("smt2cnf", argc, argv, kAbout, [](cli::Tool& tool) {
    cli::Filter filter(tool, {Format::dimacs});
    filter.read<Cnf>(Problem::cnf);
    filter.write(tool.instance());
    return cli::Status::done;
  });
}
