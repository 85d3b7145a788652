#include <iostream>

#include <sdpn/formats.hpp>
#include <sdpn/reduce.hpp>
#include <sdpn/solve.hpp>

// Solves any instance by way of a Bayesian network, and carries the witness back.
int main(int argc, char** argv) {
  try {
    const sdpn::Instance source = sdpn::read_file(argc > 1 ? argv[1] : "-").instance;
    const sdpn::Reduction reduction = sdpn::reduce(sdpn::identity(source), sdpn::Problem::bayes);
    const sdpn::Solution best = sdpn::solve(*reduction.target);
    const sdpn::Witness witness = sdpn::lift(reduction, best.witness);
    std::cout << best.value.lower << " there, " << sdpn::evaluate(source, witness).lower << " here\n";
  } catch (const sdpn::InputError& error) {
    std::cerr << error.location().file << ':' << error.location().line << ": " << error.what() << '\n';
    return 2;
  }
}
