#include "formats/answers/verify_file.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <utility>
#include <variant>

#include <sdpn/solve.hpp>

#include "formats/answers/verify_program.hpp"
#include "formats/io/charset.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/logic/smtlib/delivery.hpp"
#include "formats/logic/smtlib/encoding_reader.hpp"
#include "formats/questions/strategy.hpp"
#include "libsdpn/verify/diagram_difference.hpp"
#include "libsdpn/verify/diagrams.hpp"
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

class TargetFile {
 public:
  // A stream can be read only once, and only a file has companions.
  TargetFile(const std::string& path, const ReadOptions& reading, const Budget& budget)
      : path_(path),
        name_(display_name(path)),
        reading_(reading),
        budget_(budget),
        streamed_(is_stream(path) ? std::optional(read_bytes(path, budget)) : std::nullopt) {
    try {
      document_ =
          streamed_ ? read_any(*streamed_, name_, reading, budget) : read_any_file(path, reading, budget);
    } catch (const smtlib::OtherObjective& error) {
      other_objective_ = error.what();
    } catch (const InputError&) {
      // An LP file holds no instance.
      program_ = program_in(bytes(), name_, reading, budget);
      if (!program_) throw;
    }
  }

  [[nodiscard]] const Diagram* diagram() const {
    const auto* found = document_ ? std::get_if<DiagramDocument>(&*document_) : nullptr;
    return found != nullptr ? &found->diagram : nullptr;
  }
  [[nodiscard]] const Instance* instance() const {
    const auto* found = document_ ? std::get_if<Document>(&*document_) : nullptr;
    return found != nullptr ? &found->instance : nullptr;
  }

  Verification check(const Instance& source, VerifyOptions options) {
    if (other_objective_)
      return {Method::symbolic,
              route(problem_of(source), Problem::smt),
              0,
              0,
              false,
              Counterexample{*other_objective_}};
    if (program_) return verify_program(source, *program_, options, budget_);
    if (diagram() != nullptr) return verify(source, *diagram(), options, budget_);

    auto& target = std::get<Document>(document_.value());
    options.anonymous_target = is_anonymous_target(source, target);
    if (target.format == Format::uai && !options.anonymous_target)
      set_threshold(target.instance, threshold_of(source));
    Verification result = verify(source, target.instance, options, budget_);
    if (!result.ok() || target.format != Format::smt2) return result;

    const ReadOptions silent;  // the reader has given its warnings
    const Source text(decode(decompressed(bytes(), name_, budget_), name_, reading_.charset).text, name_,
                      silent, budget_);
    smtlib::Delivery delivery = smtlib::delivery_of(text, target.instance);
    if (!delivery.fault && delivery.status && is_cheap_to_solve(source, result.method))
      delivery.fault = status_fault(source, target.instance, *delivery.status, budget_);
    if (delivery.fault) {
      result.method = Method::symbolic;
      result.counterexample = {*delivery.fault};
    }
    return result;
  }

 private:
  [[nodiscard]] std::string bytes() const { return streamed_ ? *streamed_ : read_bytes(path_, budget_); }

  const std::string& path_;
  std::string name_;
  const ReadOptions& reading_;
  const Budget& budget_;
  std::optional<std::string> streamed_;
  // Exactly one of them is set.
  std::optional<AnyDocument> document_;
  std::optional<ProgramFile> program_;
  std::optional<std::string> other_objective_;
};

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
  return TargetFile(path, reading, budget).check(source, std::move(options));
}

Verification verify_file(Diagram& source, const std::string& path, const ReadOptions& reading,
                         const VerifyOptions& options, const Budget& budget) {
  TargetFile target(path, reading, budget);
  const Diagram* diagram = target.diagram();
  if (diagram == nullptr || node_difference(source, *diagram)) shorten_long_rules(source, budget);
  if (diagram != nullptr) return verify(source, *diagram, options, budget);
  return verify_by_way_of_net(
      source, target.instance(), [&](const Instance& net) { return target.check(net, options); }, options,
      budget);
}

}  // namespace sdpn
