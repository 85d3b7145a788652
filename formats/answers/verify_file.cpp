#include "formats/answers/verify_file.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <variant>

#include <sdpn/solve.hpp>

#include "formats/answers/verify_program.hpp"
#include "formats/io/charset.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/logic/smtlib/delivery.hpp"
#include "formats/logic/smtlib/encoding_reader.hpp"
#include "libsdpn/verify/difference.hpp"

namespace sdpn {
namespace {

// A copy of a formula is compared without any witness.
bool is_cheap_to_solve(const Instance& source, Method method) {
  constexpr std::uint32_t kMostVariables = 20;
  const auto* formula = std::get_if<Cnf>(&source);
  return method == Method::exhaustive || (formula != nullptr && formula->variable_count() <= kMostVariables);
}

// A solver that finds another verdict than `:status` stops.
std::optional<std::string> status_fault(const Instance& source, const Instance& target, bool status,
                                        const Budget& budget) {
  const auto* formula = std::get_if<Cnf>(&target);
  if (!threshold_of(source) || problem_of(source) == Problem::smt ||
      (formula != nullptr && !formula->asks_satisfiability()))
    return std::nullopt;
  if (solve(source, {.decide = true, .threads = 1}, budget).exceeds != !status) return std::nullopt;
  return fmt::format(":status is {}, and should be {}", status ? "sat" : "unsat", status ? "unsat" : "sat");
}

}  // namespace

// Our own UAI file of a product spreads the scale anew, so the file that it was read from is unlike that.
bool is_anonymous_target(const Instance& source, const Document& target) {
  if (target.format != Format::uai) return false;
  const auto* network = std::get_if<BayesNet>(&source);
  return network == nullptr || !network->is_weighted() || !have_same_nodes(source, target.instance) ||
         first_difference(source, target.instance);
}

Verification verify_file(const Instance& source, const std::string& path, const ReadOptions& reading,
                         VerifyOptions options, const Budget& budget) {
  const std::string name = display_name(path);
  // A stream can be read only once, and only a file has companions.
  const std::optional<std::string> streamed =
      is_stream(path) ? std::optional(read_bytes(path, budget)) : std::nullopt;
  std::optional<Document> target;
  try {
    target = streamed ? read(*streamed, name, reading, budget) : read_file(path, reading, budget);
  } catch (const smtlib::OtherObjective& error) {
    return {
        Method::symbolic, route(problem_of(source), Problem::smt), 0, 0, false, Counterexample{error.what()}};
  } catch (const InputError&) {
    // An LP file holds no instance.
    const auto program = program_in(streamed ? *streamed : read_bytes(path, budget), name, reading, budget);
    if (!program) throw;
    return verify_program(source, *program, options, budget);
  }
  options.anonymous_target = is_anonymous_target(source, *target);
  if (target->format == Format::uai && !options.anonymous_target)
    set_threshold(target->instance, threshold_of(source));
  Verification result = verify(source, target->instance, options, budget);
  if (!result.ok() || target->format != Format::smt2) return result;

  const ReadOptions silent;  // the reader has given its warnings
  const Source text(decode(decompressed(streamed ? *streamed : read_bytes(path, budget), name, budget), name,
                           reading.charset)
                        .text,
                    name, silent, budget);
  smtlib::Delivery delivery = smtlib::delivery_of(text, target->instance);
  if (!delivery.fault && delivery.status && is_cheap_to_solve(source, result.method))
    delivery.fault = status_fault(source, target->instance, *delivery.status, budget);
  if (delivery.fault) {
    result.method = Method::symbolic;
    result.counterexample = {*delivery.fault};
  }
  return result;
}

}  // namespace sdpn
