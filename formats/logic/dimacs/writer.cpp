#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <utility>

#include "formats/io/comment_fields.hpp"
#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/registry.hpp"

namespace sdpn {

Written write_dimacs(const Instance& instance, const Writing& writing) {
  const Cnf& formula = std::get<Cnf>(instance);
  std::string out = comments_for(formula, formula.symbols(), "c");
  out += fmt::format("p cnf {} {}\n", formula.variable_count(), formula.clause_count());
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    check_growth(out, writing.budget);
    for (const Literal literal : formula.clause(index)) put(out, std::to_string(literal), ' ');
    put(out, "0\n");
  }
  return {std::move(out)};
}

}  // namespace sdpn
