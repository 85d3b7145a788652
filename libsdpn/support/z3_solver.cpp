#include "libsdpn/support/z3_solver.hpp"

#include <stdexcept>
#include <string>
#include <vector>

#include <sdpn/error.hpp>

#include "libsdpn/support/z3_watchdog.hpp"

namespace sdpn {
namespace {

constexpr unsigned kAnyNumberOfSteps = 0;

bool answered(std::optional<bool> result) {
  if (!result) throw LimitError("z3 gave up without an answer");
  return *result;
}

}  // namespace

class Z3Solver::State {
 public:
  State(const Terms& terms, const Budget& budget) : terms_(terms), budget_(budget), required_(context_) {}

  void require(Term formula) { required_.push_back(translated(formula)); }

  // A fresh solver for each question: an incremental one would skip z3's preprocessing, which is what
  // substitutes the many defined constants away.
  std::optional<bool> satisfiable(unsigned steps, std::span<const Term> further) {
    z3::solver solver(context_);
    z3::params options(context_);
    options.set("ctrl_c", false);
    options.set("rlimit", steps);
    solver.set(options);
    solver.add(required_);
    for (const Term formula : further) solver.add(translated(formula));
    return decide(solver);
  }

  void satisfy_most(std::span<const Term> formulas) {
    z3::optimize optimiser(context_);
    z3::params options(context_);
    options.set("ctrl_c", false);
    optimiser.set(options);
    optimiser.add(required_);
    for (const Term formula : formulas) optimiser.add_soft(translated(formula), 1);
    if (!answered(decide(optimiser)))
      throw std::logic_error("the requirements of a MaxSAT problem have no model");
  }

  z3::expr in_model(Term term) { return model_.value().eval(translated(term), true); }

 private:
  template <class Engine>
  std::optional<bool> decide(Engine& engine) {
    budget_.check();
    try {
      const Ticker watchdog = watch_over(context_, budget_);
      const z3::check_result result = engine.check();
      if (result == z3::sat) model_ = engine.get_model();
      if (result != z3::unknown) return result == z3::sat;
    } catch (const z3::exception& error) {
      budget_.check();
      throw LimitError(std::string("z3 gave up: ") + error.msg());
    }
    budget_.check();
    return std::nullopt;
  }

  z3::expr translated(Term term) {
    while (expressions_.size() <= term) {
      budget_.check_at(expressions_.size());
      expressions_.push_back(translate(count_of(expressions_)));
    }
    return expressions_[term];
  }

  z3::sort sort_of(Term term) {
    if (terms_.sort(term) == Sort::boolean) return context_.bool_sort();
    return terms_.sort(term) == Sort::integer ? context_.int_sort() : context_.real_sort();
  }

  z3::expr translate(Term term) {
    z3::expr_vector operands(context_);
    for (const Term operand : terms_.operands(term)) operands.push_back(expressions_[operand]);
    switch (terms_.op(term)) {
      case Op::constant:
        return context_.constant(context_.int_symbol(static_cast<int>(term)), sort_of(term));
      case Op::number: {
        const std::string text = terms_.value(term).to_string();
        return terms_.sort(term) == Sort::integer ? context_.int_val(text.c_str())
                                                  : context_.real_val(text.c_str());
      }
      case Op::truth:
        return context_.bool_val(true);
      case Op::falsity:
        return context_.bool_val(false);
      case Op::negation:
        return !operands[0];
      case Op::conjunction:
        return z3::mk_and(operands);
      case Op::disjunction:
        return z3::mk_or(operands);
      case Op::implication:
        return z3::implies(operands[0], operands[1]);
      case Op::choice:
        return z3::ite(operands[0], operands[1], operands[2]);
      case Op::equal:
        return operands[0] == operands[1];
      case Op::at_most:
        return operands[0] <= operands[1];
      case Op::greater:
        return operands[0] > operands[1];
      case Op::sum:
        return z3::sum(operands);
      case Op::difference:
        return operands[0] - operands[1];
      case Op::product: {
        const z3::array<Z3_ast> factors(operands);
        return z3::to_expr(context_, Z3_mk_mul(context_, factors.size(), factors.ptr()));
      }
      case Op::quotient:
        return operands[0] / operands[1];
      case Op::to_real:
        return z3::to_real(operands[0]);
    }
    throw std::logic_error("a term has an unknown operator");
  }

  const Terms& terms_;
  const Budget& budget_;
  z3::context context_;
  z3::expr_vector required_;
  std::vector<z3::expr> expressions_;
  std::optional<z3::model> model_;
};

Z3Solver::Z3Solver(const Terms& terms, const Budget& budget)
    : state_(std::make_unique<State>(terms, budget)) {}

Z3Solver::~Z3Solver() = default;

void Z3Solver::require(Term formula) { state_->require(formula); }

bool Z3Solver::satisfiable(std::span<const Term> further) {
  return answered(state_->satisfiable(kAnyNumberOfSteps, further));
}

std::optional<bool> Z3Solver::satisfiable_within(unsigned steps, std::span<const Term> further) {
  return state_->satisfiable(steps, further);
}

void Z3Solver::satisfy_most(std::span<const Term> formulas) { state_->satisfy_most(formulas); }

bool Z3Solver::truth(Term formula) { return state_->in_model(formula).is_true(); }

Rational Z3Solver::number(Term term) {
  std::string text;
  std::optional<Rational> value;
  if (state_->in_model(term).is_numeral(text)) value = Rational::parse(text);
  if (!value) throw InputError("the script gives its value no rational number");
  return *value;
}

}  // namespace sdpn
