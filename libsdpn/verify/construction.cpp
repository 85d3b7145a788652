#include "libsdpn/verify/construction.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <utility>
#include <variant>

#include <sdpn/error.hpp>

#include "libsdpn/model/rewards.hpp"
#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/reduce/anonymous.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"
#include "libsdpn/verify/correspondence.hpp"
#include "libsdpn/verify/difference.hpp"

namespace sdpn {
namespace {

// With more rewarded places, the plain construction of a network takes too long to be tried on a guess.
constexpr std::ptrdiff_t kWidestReward = 22;

// Each step returns true once it has the target itself.
class Finder {
 public:
  Finder(const Instance& target, const VerifyOptions& options, const Budget& budget)
      : target_(target),
        anonymous_(options.anonymous_target && problem_of(target) == Problem::bayes),
        steps_{.on_safc_step = options.on_safc_step},
        budget_(budget) {}

  Construction find(const Instance& source) && {
    const Problem from = problem_of(source);
    const Problem to = problem_of(target_);
    const auto along = [&](const Reduction& start, std::vector<Problem> problems, bool narrow = true) {
      route_ = std::move(problems);
      return try_last_step(
          reduce(start, route_[std::max<std::size_t>(route_.size(), 2) - 2], {.narrow = narrow}, budget_));
    };
    std::vector<std::function<bool()>> attempts = {
        [&] { return along(identity_on(source), route(from, to)); }};
    attempts.emplace_back([&] {
      const std::optional<Reduction> step = safc_step(source, steps_, budget_);
      std::vector<Problem> problems = route(from, to);
      problems.insert(problems.begin(), from);
      return step && along(*step, std::move(problems));
    });
    if (from == to && from != Problem::smt) {
      attempts.emplace_back([&] {
        return along(identity_on(source), {from, from == Problem::net ? Problem::bayes : Problem::net, to});
      });
    }
    if (from == to && from == Problem::net)
      attempts.emplace_back([&] { return along(identity_on(source), {from, Problem::bayes, to}, false); });

    std::exception_ptr refusal;  // of the shortest route, which a detour may get around
    for (const std::function<bool()>& attempt : attempts) {
      try {
        if (attempt()) break;
      } catch (const InputError&) {
        if (!best_ && !refusal) refusal = std::current_exception();  // else a variant that does not apply
      } catch (const LimitError&) {
        if ((!best_ && !refusal) || budget_.exhausted()) throw;  // else a variant that is too large
      }
    }
    if (refusal && !(best_ && best_->matches)) std::rethrow_exception(refusal);
    return std::move(best_.value());
  }

 private:
  // The options that could have made the target, the likeliest first.
  [[nodiscard]] std::vector<ReduceOptions> variants(const Instance& from) const {
    if (const auto* problem = std::get_if<SmtProblem>(&target_)) {
      const SmtScript& script = problem->script();
      const bool integers =
          !script.policy.empty() && script.terms.sort(script.policy.front()) == Sort::integer;
      if (!script.terms.is_linear()) return {{.encoding = Encoding::paper, .integer_policy = integers}};
      return {{.encoding = Encoding::automatic, .integer_policy = integers},
              {.encoding = Encoding::linear, .integer_policy = integers}};
    }
    const auto* net = std::get_if<Net>(&from);
    if (net != nullptr && problem_of(target_) == Problem::cnf) {
      return {{.encoding = Encoding::automatic},
              {.encoding = Encoding::automatic, .three_literals = true},
              {.encoding = Encoding::linear},
              {.encoding = Encoding::linear, .three_literals = true}};
    }
    if (net == nullptr || problem_of(target_) != Problem::bayes) return {ReduceOptions()};
    std::vector<ReduceOptions> networks = {{.narrow = true}, {.narrow = false}};
    if (std::ranges::count(rewarded_places(*net), true) <= kWidestReward)
      networks.push_back({.cascade = false});
    return networks;
  }

  bool try_last_step(const Reduction& lead) {
    // In a pipe, the second tool does not know what the net was made from.
    Reduction piped = lead;
    piped.made_from = nullptr;
    return std::ranges::any_of(variants(*lead.target), [&](ReduceOptions options) {
      options.on_safc_step = steps_.on_safc_step;
      return try_variant(lead, options) ||
             (options.encoding == Encoding::automatic && lead.made_from && try_variant(piped, options));
    });
  }

  bool try_variant(const Reduction& lead, const ReduceOptions& options) {
    try {
      const Reduction whole = reduce(lead, problem_of(target_), options, budget_);
      return offer(whole) || try_splits(whole);
    } catch (const LimitError&) {
      if (options.encoding != Encoding::automatic || budget_.exhausted()) throw;
      return false;  // the linear encoding follows, and may fit
    }
  }

  bool try_splits(const Reduction& whole) {
    const auto* network = std::get_if<BayesNet>(&target_);
    const auto* unsplit = std::get_if<BayesNet>(whole.target.get());
    if (network == nullptr || network->variable_count() < unsplit->variable_count()) return false;
    const auto widest = static_cast<std::uint32_t>(std::max<std::size_t>(2, network->max_parents()));
    if (widest < unsplit->max_parents()) {
      if (offer(compose(whole, split_tables(*unsplit, {.max_parents = widest}, budget_)))) return true;
    }
    return offer(compose(whole, split_tables(*unsplit, {.only_smaller = true}, budget_)));
  }

  bool offer(Reduction candidate) {
    if (anonymous_) candidate = compose(candidate, anonymise(std::get<BayesNet>(*candidate.target)));
    const bool matches = have_same_nodes(*candidate.target, target_);
    std::optional<std::string> difference =
        matches ? first_difference(*candidate.target, target_) : std::nullopt;
    const bool is_target = matches && !difference;
    const bool has_choices = matches || !Correspondence(*candidate.target, target_).mismatch();
    if (is_target || !best_ || (matches && !best_->matches) || (has_choices && !best_has_choices_)) {
      best_ = {std::move(candidate), route_, matches, std::move(difference)};
      best_has_choices_ = has_choices;
    }
    return is_target;
  }

  const Instance& target_;
  bool anonymous_;
  ReduceOptions steps_;
  const Budget& budget_;
  std::vector<Problem> route_;
  std::optional<Construction> best_;
  bool best_has_choices_ = false;  // those of the target
};

}  // namespace

Construction find_construction(const Instance& source, const Instance& target, const VerifyOptions& options,
                               const Budget& budget) {
  return Finder(target, options, budget).find(source);
}

}  // namespace sdpn
