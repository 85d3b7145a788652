#include "formats/routing.hpp"

#include <variant>

#include <sdpn/reduce.hpp>

namespace sdpn {

std::vector<Problem> route_to_format(const Instance& source, Format format, std::optional<Problem> via) {
  std::vector<Problem> problems = route(problem_of(source), via.value_or(problem_of(source)));
  const auto* formula = std::get_if<Cnf>(&source);
  const bool has_arrived = format == Format::smt2 && problems.back() == Problem::cnf &&
                           (formula == nullptr || formula->asks_satisfiability());
  const std::vector<Problem> rest = route(problems.back(), has_arrived ? Problem::cnf : problem_of(format));
  problems.insert(problems.end(), rest.begin() + 1, rest.end());
  return problems;
}

}  // namespace sdpn
