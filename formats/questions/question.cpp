#include "formats/questions/question.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <utility>
#include <variant>

#include "formats/io/strings.hpp"
#include "formats/nets/capacities.hpp"
#include "formats/networks/uai/question.hpp"
#include "formats/questions/events.hpp"
#include "formats/questions/goal.hpp"
#include "formats/questions/names.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::vector<std::string> items_of(const Question::Arguments& arguments) {
  std::vector<std::string> items;
  for (const std::string& argument : arguments) append(items, split_list(argument));
  return items;
}

// A name may contain '=', and a number cannot.
std::pair<std::string_view, Rational> with_number(std::string_view text, std::string_view flag,
                                                  std::string_view form) {
  const std::size_t cut = text.rfind('=');
  if (cut == std::string_view::npos)
    throw InputError(fmt::format("{} takes {}, and got {}", flag, form, quote(text)));
  return {text.substr(0, cut), number_named(text.substr(cut + 1), flag)};
}

void set_marking(Net& net, const std::vector<std::string>& items) {
  for (PlaceId place = 0; place < net.place_count(); ++place) net.set_tokens(place, 0);
  for (const std::string& item : items) {
    const bool has_count = !net.find_place(item) && item.find('=') != std::string::npos;
    const auto [name, count] = has_count ? with_number(item, "--mark", "PLACE=TOKENS")
                                         : std::pair<std::string_view, Rational>(item, 1);
    if (count.to_integer().value_or(-1) < 0)
      throw InputError("--mark needs a whole number of tokens, and got " + quote(item));
    const PlaceId place = place_named(net, name);
    net.set_tokens(place, net.tokens(place) + static_cast<Tokens>(count.to_integer().value_or(0)));
  }
}

void set_rewards(const Question& question, Net& net, const WarningHandler& warn) {
  Events events(net, warn);
  const PlaceOfName place_of = [&](std::string_view name) { return events.place_of(name); };
  std::vector<Reward> rewards;
  for (const std::string& argument : question.reward) {
    const auto [names, value] = with_number(argument, "--reward", "NAME,...=VALUE");
    Reward& reward = rewards.emplace_back(Reward{{}, value});
    for (const std::string& name : split_list(names)) reward.places.push_back(place_of(name));
  }
  for (const std::string& goal : question.goal) append(rewards, rewards_of_goal(goal, place_of));
  std::move(events).set_rewards(std::move(rewards));
}

void ask_net(const Question& question, Net& net, const WarningHandler& warn, const Budget& budget) {
  if (!question.control.empty()) {
    for (const TransitionId transition : net.controllable_transitions())
      net.set_controllable(transition, false);
    for (const std::string& name : items_of(question.control)) {
      for (const TransitionId transition : transitions_named(net, name, warn))
        net.set_controllable(transition, true);
    }
  }
  for (const std::string& item : items_of(question.rate)) {
    const auto [name, rate] = with_number(item, "--rate", "TRANSITION=RATE");
    for (const TransitionId transition : transitions_named(net, trimmed(name), warn))
      net.set_rate(transition, rate);
  }
  if (!question.mark.empty()) set_marking(net, items_of(question.mark));
  if (!question.mark.empty() || !question.rate.empty()) require_idle_capacities(net, budget);
  if (!question.reward.empty() || !question.goal.empty()) set_rewards(question, net, warn);
}

void ask_network(const Question& question, BayesNet& network, const ReadOptions& options) {
  BayesQuestion asked = network.question();
  if (!question.evidence.empty() || !question.evid.empty()) asked.evidence.clear();
  for (const std::string& item : items_of(question.evidence))
    asked.evidence.push_back(observation_named(network, item));
  for (const std::string& path : question.evid)
    append(asked.evidence, read_evidence_file(path, network, options));
  if (!question.map.empty() || !question.query.empty()) asked.map.clear();
  for (const std::string& name : items_of(question.map)) asked.map.push_back(variable_named(network, name));
  for (const std::string& path : question.query) append(asked.map, read_query_file(path, network, options));
  if (question.mpe) {
    if (!question.map.empty() || !question.query.empty())
      throw InputError(
          "--mpe maximises over all that is not observed, so it cannot go with --map or --query");
    std::vector<bool> is_observed(network.variable_count());
    for (const Observation& seen : asked.evidence) is_observed[seen.variable] = true;
    for (const Observation& seen : network.weighting().factors) is_observed[seen.variable] = true;
    asked.map = indices(network.variable_count());
    std::erase_if(asked.map, [&](VariableId id) { return is_observed[id]; });
    asked.objective = Objective::joint;
  }
  for (const std::string& objective : question.objective) {
    if (objective != "joint" && objective != "conditional")
      throw InputError("--objective takes joint or conditional, and got " + quote(objective));
    asked.objective = objective == "joint" ? Objective::joint : Objective::conditional;
  }
  network.set_question(std::move(asked));
}

}  // namespace

void ask(const Question& question, Instance& instance, const ReadOptions& options, const Budget& budget) {
  for (const QuestionFlag& flag : kQuestionFlags) {
    if ((question.*flag.arguments).empty() ||
        flag.only_for.value_or(problem_of(instance)) == problem_of(instance))
      continue;
    throw InputError(fmt::format("--{} is for {}, and this is {}", flag.name,
                                 noun_of(flag.only_for.value_or(Problem::net)),
                                 noun_of(problem_of(instance))));
  }
  if (question.mpe && problem_of(instance) != Problem::bayes)
    throw InputError(fmt::format("--mpe is for {}, and this is {}", noun_of(Problem::bayes),
                                 noun_of(problem_of(instance))));
  if (auto* net = std::get_if<Net>(&instance)) ask_net(question, *net, options.warn, budget);
  if (auto* network = std::get_if<BayesNet>(&instance)) ask_network(question, *network, options);
  for (const std::string& threshold : question.threshold)
    set_threshold(instance, number_named(threshold, "--threshold"));
}

}  // namespace sdpn
