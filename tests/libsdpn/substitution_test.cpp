#include <cstdint>
#include <optional>

#include "libsdpn/solve/smt/substitution.hpp"

#include "tests/support/catch.hpp"

namespace sdpn::test {
namespace {

// rate = ite(on, 4, 0) and value = 1 / rate, with the quotient guarded if asked.
SmtScript reciprocal_script(bool guarded) {
  SmtScript script;
  Terms& terms = script.terms;
  script.policy = {terms.declare("on", Sort::boolean)};
  const Term zero = terms.number(0);
  const auto define = [&](const char* name, Term definition) {
    const Term constant = terms.declare(name, Sort::real);
    script.assertions.push_back(terms.apply(Op::equal, {constant, definition}));
    return constant;
  };
  const Term rate = define("rate", terms.apply(Op::choice, {script.policy.front(), terms.number(4), zero}));
  const Term share = terms.apply(Op::quotient, {terms.number(1), rate});
  script.value =
      define("value",
             guarded ? terms.apply(Op::choice, {terms.apply(Op::equal, {rate, zero}), zero, share}) : share);
  return script;
}

std::optional<Rational> substituted(const SmtScript& script, std::uint32_t active) {
  return value_by_substitution(script, {active}, Budget::standard());
}

}  // namespace

TEST_CASE("substitution follows definitions, and leaves a division by zero to a solver") {
  CHECK(substituted(reciprocal_script(true), 1) == Rational(1, 4));
  CHECK(substituted(reciprocal_script(true), 0) == Rational(0));
  CHECK(substituted(reciprocal_script(false), 1) == Rational(1, 4));
  CHECK_FALSE(substituted(reciprocal_script(false), 0).has_value());
}

TEST_CASE("substitution gives no value where an assertion fails or defines nothing") {
  SmtScript script = reciprocal_script(true);
  script.assertions.push_back(script.terms.apply(Op::equal, {script.value, script.terms.number(0)}));
  CHECK(substituted(script, 0) == Rational(0));
  CHECK_FALSE(substituted(script, 1).has_value());

  script.value = script.terms.declare("open", Sort::real);
  script.assertions.push_back(script.terms.apply(Op::at_most, {script.value, script.terms.number(1)}));
  CHECK_FALSE(substituted(script, 0).has_value());
}

}  // namespace sdpn::test
