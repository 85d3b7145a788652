#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string_view>
#include <variant>
#include <vector>

#include <sdpn/error.hpp>

#include "formats/io/strings.hpp"
#include "tests/support/cost_checks.hpp"
#include "tests/support/diagram_checks.hpp"
#include "tests/support/differential.hpp"

// The property tests at length: campaign FIRST_SEED COUNT [Z3_EVERY]
int main(int argc, char** argv) {
  using namespace sdpn;
  const std::vector<std::string_view> arguments(argv + 1, argv + argc);
  const auto number = [&](std::size_t index, std::uint64_t standard) {
    return index < arguments.size() ? parse_as<std::uint64_t>(arguments[index]).value() : standard;
  };
  const std::uint64_t first = number(0, 0);
  const std::uint64_t count = number(1, 1000);
  std::uint64_t refused = 0;
  std::uint64_t failed = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const test::WithZ3 z3 = seed % number(2, 25) == 0 ? test::WithZ3::yes : test::WithZ3::no;
    try {
      const Instance instance = test::random_question(seed);
      test::check_engines(instance, z3);
      test::check_reductions(instance, z3);
      test::check_round_trips(instance);
      const Instance looping = test::random_looping_question(seed);
      test::check_engines(looping, z3);
      test::check_reductions(looping, z3);
      test::check_costs(test::random_costly_net(seed), z3);
      test::check_positional_costs(test::random_costly_net(seed));
      const Diagram diagram = test::random_diagram(seed);
      test::check_diagram_solving(diagram);
      test::check_diagram_reductions(diagram, z3);
      test::check_diagram_round_trips(diagram);
      test::check_diagram_of_net(seed % 2 == 0 ? std::get<Net>(looping) : test::random_costly_net(seed));
      if (z3 == test::WithZ3::yes && problem_of(instance) == Problem::cnf)
        test::check_round_trip(instance, Format::smt2);
    } catch (const LimitError& error) {
      fmt::print("seed {} reached a limit: {}\n", seed, error.what());
      ++refused;
    } catch (const std::exception& error) {
      fmt::print("seed {}: {}\n", seed, error.what());
      ++failed;
    }
  }
  fmt::print("{} passed, {} reached a limit, {} failed\n", count - refused - failed, refused, failed);
  return failed == 0 ? 0 : 1;
}
