// The clauses are what a solver sees, so they decide what a file means. The network in the comments, which is
// written as BIF, is believed only if encoding it again gives the same clauses and weights.
#include "formats/logic/counting/notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "formats/io/comment_fields.hpp"
#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/dimacs/dialects.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::counting {
namespace {

Rational as_decimal(const Rational& value) {
  constexpr int kDigits = 20;
  return exact_decimal(value) ? value : round_to_digits(value, kDigits);
}

std::vector<std::vector<Literal>> sorted_clauses(const Cnf& formula) {
  std::vector<std::vector<Literal>> clauses;
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index)
    sort_unique(clauses.emplace_back(to_vector(formula.clause(index))));
  sort_unique(clauses);
  return clauses;
}

bool is_encoding_of(const BayesNet& network, const CountingFormula& found, Format format,
                    const Budget& budget) {
  if (format == Format::wmc && !network.question().map.empty()) return false;
  const CountingFormula expected = written_formula(network, format, budget);
  return expected.scale == found.scale && expected.variables == found.variables &&
         sorted_clauses(expected.clauses) == sorted_clauses(found.clauses);
}

}  // namespace

CountingFormula written_formula(const BayesNet& network, Format format, const Budget& budget) {
  if (format == Format::wmc && !network.question().map.empty()) {
    throw InputError(
        fmt::format("weighted counting only sums, and this question has {} to maximise over; "
                    "write it as sdimacs",
                    counted(network.question().map.size(), "choice")));
  }
  CountingFormula formula = formula_of(network, budget);
  for (CountedVariable& variable : formula.variables) {
    budget.check();
    if (variable.quantifier == Quantifier::summed) {
      variable.if_true = as_decimal(variable.if_true);
      variable.if_false = 1 - variable.if_true;
    } else if (format == Format::wmc) {
      variable.quantifier = Quantifier::summed;
    }
  }
  if (format == Format::wmc && formula.scale != 1) {
    formula.variables.push_back({Quantifier::summed, 1, as_decimal(std::exchange(formula.scale, 1))});
    formula.clauses.add_clause(std::vector{formula.clauses.add_variable()});
  }
  // Only a random block tells the outer variables from the inner ones, and solvers want a clause.
  if (formula.clauses.clause_count() == 0 ||
      std::ranges::count(formula.variables, Quantifier::summed, &CountedVariable::quantifier) == 0) {
    formula.variables.push_back({Quantifier::summed, Rational(1, 2), Rational(1, 2)});
    formula.variables.push_back({format == Format::wmc ? Quantifier::summed : Quantifier::inner});
    const Literal coin = formula.clauses.add_variable();
    const Literal copy = formula.clauses.add_variable();
    formula.clauses.add_clause(std::vector{coin, -copy});
    formula.clauses.add_clause(std::vector{-coin, copy});
  }
  return formula;
}

void put_notes(std::string& out, const BayesNet& network, const CountingFormula& formula,
               const Budget& budget) {
  put(out, version_comment("c"));
  if (const auto& threshold = network.question().threshold)
    put(out, "c sdpn_threshold = ", threshold->to_string(), '\n');
  if (formula.scale != 1) put(out, "c sdpn_scale = ", formula.scale.to_string(), '\n');
  constexpr double kBytesOfVariable = 2 * sizeof(Variable);
  budget.require_bytes(network.variable_count() * kBytesOfVariable +
                           static_cast<double>(network.entry_count() * sizeof(Rational)),
                       "the network in the comments");
  Instance noted = network;
  set_threshold(noted, std::nullopt);
  const WriteOptions silent;
  const std::string text = write_bif(noted, {silent, {}, budget}).text;
  for (std::string_view rest = text; !rest.empty();) {
    check_growth(out, budget);
    put(out, "c sdpn_network = ", take_until(rest, '\n'), '\n');
  }
}

bool Notes::read(std::string_view comment) {
  comment = trimmed(comment);
  if (!equal_ignoring_case(comment.substr(0, 5), "sdpn_")) return false;
  const std::string_view key = trimmed(take_until(comment, '='));
  const std::string_view value = trimmed(comment);
  if (key == "sdpn_network") {
    network_lines_.push_back(value);
  } else if (key == "sdpn_version") {
    source_.check_version(value, key.data());
  } else if (key == "sdpn_threshold" || key == "sdpn_scale") {
    std::optional<Rational>& field = key == "sdpn_scale" ? scale_ : threshold_;
    if (field) source_.fail(key.data(), fmt::format("this is a second {}; keep one", key));
    field = source_.number(value, key);
    if (scale_ && scale_->sign() <= 0) source_.fail(value.data(), "the scale must be positive");
  } else {
    source_.fail(key.data(),
                 fmt::format("sdpn has no field {} here, only sdpn_version, sdpn_threshold, sdpn_scale "
                             "and sdpn_network, each followed by '='",
                             quote(key)));
  }
  return true;
}

// All else is blanked out, so that positions stay those of the file.
Parsed Notes::noted_network() const {
  std::string text(source_.text());
  std::ranges::replace_if(
      text, [](char c) { return c != '\n'; }, ' ');
  for (const std::string_view line : network_lines_)
    text.replace(source_.offset_of(line.data()), line.size(), line);
  const ReadOptions options;
  Source noted(std::move(text), source_.file(), options, source_.budget());
  return read_bif(noted);
}

Parsed Notes::network_for(CountingFormula formula, Format format, std::vector<std::size_t> offsets) const {
  formula.scale *= scale_.value_or(1);
  if (!network_lines_.empty()) {
    Parsed noted = noted_network();
    if (is_encoding_of(std::get<BayesNet>(noted.instance), formula, format, source_.budget())) {
      set_threshold(noted.instance, threshold_);
      return noted;
    }
    source_.warn(network_lines_.front().data(),
                 "the formula is not the one that the network in these comments gives, so they are ignored");
  }
  try {
    Parsed parsed = {network_of(formula, source_.budget()), std::move(offsets), formula.scale};
    set_threshold(parsed.instance, threshold_);
    return parsed;
  } catch (const InputError& error) {
    const std::size_t number = parse_as<std::size_t>(error.subject()).value_or(0);
    source_.fail(source_.text().data() + (number > 0 && number <= offsets.size() ? offsets[number - 1] : 0),
                 error.what());
  }
}

std::vector<CountedVariable> declared_variables(const Cnf& clauses, const Source& source) {
  constexpr double kBytesEach = 500;
  const auto count = static_cast<double>(clauses.variable_count());
  source.budget().require_size(count - static_cast<double>(source.text().size()),
                               "the variables that no clause uses", "correct the header");
  source.budget().require_bytes(count * kBytesEach, "the formula's variables");
  return std::vector<CountedVariable>(clauses.variable_count());
}

void refuse_other_question(std::string_view comment, const Source& source) {
  if (const std::optional<std::string_view> question = dimacs::question_in_comment(comment)) {
    source.fail(trimmed(comment).data(),
                fmt::format("this comment asks for {}, which is not read in this form; remove it to ask the "
                            "question of the rest of the file",
                            *question));
  }
}

}  // namespace sdpn::counting
