#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

// The reductions between the problems, and how they compose.
namespace sdpn {

/// x -> scale * x + offset, with a positive scale, so that it keeps "strictly greater".
struct AffineMap {
  Rational scale = 1;
  Rational offset = 0;

  Rational operator()(const Rational& value) const { return scale * value + offset; }
};

/// The exact value of a witness.
using Evaluator = std::function<Rational(const Witness&)>;
/// Prepares an Evaluator for an instance, as evaluator_for() does.
using Judge = std::function<Evaluator(const Instance&)>;

/// A target instance that asks the same question as its source, and the way there and back.
struct Reduction {
  std::shared_ptr<const Instance> target;
  /// From values of the source, and its threshold, to those of the target. Empty if only the answer to the
  /// threshold question is kept; "worth" below then means "above the threshold or not".
  std::optional<AffineMap> value_map;
  /// The target's witness is worth exactly what the source's is.
  std::function<Witness(const Witness&)> forward;
  /// The source's witness is worth at least what the target's is. Some target witnesses mix several of the
  /// source, and picking the best of those takes a judge.
  std::function<Witness(const Witness&, const Judge&)> back;
  /// The formula or network from which reduce() made the target, if that is a net. Encoding::automatic uses
  /// it to see the clauses or the MAP variables behind the net. Null makes it take the net as any other.
  std::shared_ptr<const Instance> made_from = nullptr;
};

/// The reduction that changes nothing.
Reduction identity(Instance instance);
/// `second` must start at the target of `first`.
Reduction compose(const Reduction& first, const Reduction& second);

enum class Encoding : std::uint8_t {
  linear,     ///< one real per reachable frontier of the net
  paper,      ///< the polynomial of the reward rewriting
  automatic,  ///< sums over chance, or finds clauses, where it can; else linear
};

struct ReduceOptions {
  /// net -> bayes: cascade the wide tables. Without it, the paper's plain construction.
  bool cascade = true;
  /// net -> smt and net -> cnf, where the paper has none and the linear one is taken
  Encoding encoding = Encoding::linear;
  bool integer_policy = false;
  bool maximize = false;
  /// net -> cnf: exactly three literals a clause, not at most three.
  bool three_literals = false;
  /// split_tables(): at least 2.
  std::uint32_t max_parents = 2;
  /// split_tables(): leave a wide table whole if its cascade would have more entries.
  bool only_smaller = false;
  /// Called with the reason when a net is not SAFC, and net_to_safc() is taken first.
  std::function<void(const std::string&)> on_safc_step = {};
  /// net -> bayes: the cascades follow a tree decomposition of the net. Without it, they are chains.
  bool narrow = true;
};

/// 3-SAT -> FCON-POL, for any CNF. A variable is true when its transition is deactivated.
Reduction cnf_to_net(const Cnf& formula, const Budget& budget = Budget::standard());
/// D-MAP -> SAFC-POL, and D-PR -> SAFC-VAL when there are no MAP variables.
Reduction bayes_to_net(const BayesNet& network, const Budget& budget = Budget::standard());
/// Any bounded net -> a SAFC net with the same values; a SAFC net stays as it is. The other reductions of a
/// net take this step first where they need it. Throws InputError for a net that is unbounded where that
/// matters.
Reduction net_to_safc(const Net& net, const Budget& budget = Budget::standard());
/// SAFC-POL -> D-MAP.
Reduction net_to_bayes(const Net& net, const ReduceOptions& options = {},
                       const Budget& budget = Budget::standard());
/// POL -> SMT. The linear encoding takes loops as they are.
Reduction net_to_smt(const Net& net, const ReduceOptions& options = {},
                     const Budget& budget = Budget::standard());
/// SAFC-POL -> SAT. It needs a threshold, and has no value map. The first variables are the policy.
Reduction net_to_cnf(const Net& net, const ReduceOptions& options = {},
                     const Budget& budget = Budget::standard());
/// Cascades wide tables through new deterministic variables; the old ones keep their joint distribution.
Reduction split_tables(const BayesNet& network, const ReduceOptions& options = {},
                       const Budget& budget = Budget::standard());

/// The problems on a shortest chain of reductions, both ends included. Throws InputError if there is none.
std::vector<Problem> route(Problem from, Problem to);
/// Continues a reduction, such as identity(source), along the route from its target.
Reduction reduce(Reduction so_far, Problem to, const ReduceOptions& options = {},
                 const Budget& budget = Budget::standard());

}  // namespace sdpn
