#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/bayes_net.hpp>
#include <sdpn/cnf.hpp>
#include <sdpn/net.hpp>
#include <sdpn/rational.hpp>

// Any of the problems with its question, and what a witness is for each.
namespace sdpn {

class SmtScript;

/// A net's question as arithmetic constraints: fixing the policy constants fixes a value. Reductions and
/// readers make it; its terms are not public.
class SmtProblem {
 public:
  explicit SmtProblem(std::shared_ptr<const SmtScript> script) : script_(std::move(script)) {}
  [[nodiscard]] const SmtScript& script() const noexcept { return *script_; }

 private:
  std::shared_ptr<const SmtScript> script_;
};

using Instance = std::variant<Net, BayesNet, Cnf, SmtProblem>;

/// In the order of Instance's alternatives.
enum class Problem : std::uint8_t { net, bayes, cnf, smt };

inline Problem problem_of(const Instance& instance) { return static_cast<Problem>(instance.index()); }
std::string_view name_of(Problem problem);

/// The question is whether the best value is strictly greater than this.
std::optional<Rational> threshold_of(const Instance& instance);
void set_threshold(Instance& instance, std::optional<Rational> threshold);

/// One number per Choice of the instance:
///  - net: per controllable transition, 1 if it is deactivated;
///  - bayes: per MAP variable, its state;
///  - cnf: per variable, 1 if it is true;
///  - smt: per policy constant, 1 if its transition is active.
using Witness = std::vector<std::uint32_t>;

/// One position of a witness.
struct Choice {
  std::string name;
  std::vector<std::uint32_t> allowed;  ///< ascending, never empty
};

std::vector<Choice> choices_of(const Instance& instance);
/// Every choice at its first allowed value.
Witness first_witness(const Instance& instance);
/// Throws InputError unless every position holds an allowed value.
void check_witness(const Instance& instance, const Witness& witness);

}  // namespace sdpn
