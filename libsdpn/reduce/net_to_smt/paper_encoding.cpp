// Section 6 of the paper: the value is the sum, over configurations, of their rewritten reward times the
// product of their transitions' probabilities. Each probability is a quotient of rates that depend on the
// policy.
#include <fmt/format.h>

#include <utility>
#include <vector>

#include "libsdpn/reduce/net_to_smt/encodings.hpp"
#include "libsdpn/reduce/net_to_smt/script_builder.hpp"

namespace sdpn {
namespace {

class PaperEncoding {
 public:
  PaperEncoding(const Cells& cells, const ReduceOptions& options)
      : net_(cells.net()),
        cells_(cells),
        script_(net_, options),
        total_(cells.size(), kNone),
        chance_(net_.transition_count(), kNone),
        ranges_(chance_ranges(cells, open_policy(net_))) {}

  SmtScript encode(const ConfigurationRewards& rewards, const Budget& budget) && {
    std::vector<Term> summands;
    for (const auto& [configuration, reward] : rewards) {
      budget.check_at(summands.size());
      std::vector<Term> factors = {script_.terms().number(reward)};
      for (const TransitionId transition : configuration) factors.push_back(chance(transition));
      summands.push_back(script_.terms().apply(Op::product, factors));
    }
    return std::move(script_).finish(summands);
  }

 private:
  Term total_rate(CellId cell) {
    if (total_[cell] != kNone) return total_[cell];
    std::vector<Term> rates;
    for (const TransitionId member : cells_.transitions(cell))
      rates.push_back(script_.active_rate(member, net_.rate(member)));
    return total_[cell] = script_.define(fmt::format("rate{}", cell), script_.terms().apply(Op::sum, rates));
  }

  // The paper takes 0/0 to be 0, and SMT-LIB leaves it open.
  Term chance(TransitionId transition) {
    if (chance_[transition] != kNone) return chance_[transition];
    Terms& terms = script_.terms();
    const Term total = total_rate(cells_.cell_of(transition));
    const Term zero = terms.number(0);
    const Term share =
        terms.apply(Op::quotient, {script_.active_rate(transition, net_.rate(transition)), total});
    const Term guarded = terms.apply(Op::choice, {terms.apply(Op::equal, {total, zero}), zero, share});
    chance_[transition] = script_.define(fmt::format("chance{}", transition), guarded);
    // Redundant, but they let a solver bound a product without trying every policy.
    script_.bound(chance_[transition], ranges_[transition]);
    return chance_[transition];
  }

  const Net& net_;
  const Cells& cells_;
  ScriptBuilder script_;
  std::vector<Term> total_;
  std::vector<Term> chance_;
  std::vector<Interval> ranges_;
};

}  // namespace

SmtScript paper_encoding(const Cells& cells, const ConfigurationRewards& rewards,
                         const ReduceOptions& options, const Budget& budget) {
  return PaperEncoding(cells, options).encode(rewards, budget);
}

}  // namespace sdpn
