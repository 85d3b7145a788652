#include "formats/questions/question.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>
#include <variant>

#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/capacities.hpp"
#include "formats/nets/servers.hpp"
#include "formats/networks/uai/question.hpp"
#include "formats/questions/events.hpp"
#include "formats/questions/goal.hpp"
#include "formats/questions/lists.hpp"
#include "formats/questions/names.hpp"
#include "formats/questions/node_names.hpp"
#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// A name may contain '=', and a number cannot.
std::pair<std::string_view, Rational> with_number(std::string_view text, std::string_view flag,
                                                  std::string_view form) {
  const std::size_t cut = text.rfind('=');
  if (cut == std::string_view::npos)
    throw InputError(fmt::format("{} takes {}, and got {}", flag, form, quote(text)));
  return {text.substr(0, cut), number_named(text.substr(cut + 1), flag)};
}

// The items NAME=NUMBER, and if the number is optional, also NAME.
Vocabulary with_numbers(Vocabulary names, bool is_optional) {
  names.has = [is_name = names.has, is_optional](std::string_view item) {
    const std::size_t cut = item.rfind('=');
    return (is_optional && is_name(item)) ||
           (cut != std::string_view::npos && Rational::parse(trimmed(item.substr(cut + 1))) &&
            is_name(item.substr(0, cut)));
  };
  return names;
}

FinalMarking marking_named(const Question::Arguments& arguments, std::string_view flag,
                           const NodeNames& names, const WarningHandler& warn) {
  std::map<PlaceId, Tokens> held;
  const Vocabulary places = names.vocabulary(NodeNames::Kind::place);
  for (const std::string& item : split_lists(arguments, with_numbers(places, true), warn)) {
    const bool has_count = !places.has(item) && has(item, "=");
    const auto [name, count] =
        has_count ? with_number(item, flag, "PLACE=TOKENS") : std::pair<std::string_view, Rational>(item, 1);
    if (count.to_integer().value_or(-1) < 0)
      throw InputError(fmt::format("{} needs a whole number of tokens, and got {}", flag, quote(item)));
    Tokens& tokens = held[names.place(name)];
    tokens += static_cast<Tokens>(count.to_integer().value_or(0));
    if (tokens > Net::kMaxTokens) throw InputError("a place can hold at most 2^63 - 1 tokens");
  }
  std::erase_if(held, [](const auto& entry) { return entry.second == 0; });
  return {held.begin(), held.end()};
}

void set_marking(const FinalMarking& marking, Net& net) {
  for (PlaceId place = 0; place < net.place_count(); ++place) net.set_tokens(place, 0);
  for (const auto& [place, tokens] : marking) net.set_tokens(place, tokens);
}

void set_final_marking(const Question& question, Net& net, const WarningHandler& warn) {
  NetLook look = net.look();
  look.final_markings = {marking_named(question.final_marking, "--final", NodeNames(net, warn), warn)};
  net.set_look(std::move(look));
}

// Costs on the same transition add up, as rewards on the same set do.
void set_costs(const Question& question, Net& net, const NodeNames& names, const WarningHandler& warn) {
  std::vector<Rational> costs(net.transition_count());
  const Vocabulary priced = with_numbers(names.vocabulary(NodeNames::Kind::transition), false);
  for (const std::string& item : split_lists(question.cost, priced, warn)) {
    const auto [name, cost] = with_number(item, "--cost", "TRANSITION=COST");
    for (const TransitionId transition : names.transitions(name)) costs[transition] += cost;
  }
  net.set_costs(std::move(costs));
}

// Other flags take lists of NAME=NUMBER, so that is what a user is likely to try.
void require_one_value(const std::vector<std::string>& items, const Rational& value,
                       const Vocabulary& nodes) {
  const Vocabulary valued = with_numbers(nodes, false);
  const auto has_own_value = [&](const std::string& item) { return !nodes.has(item) && valued.has(item); };
  if (std::ranges::none_of(items, has_own_value)) return;
  std::string form = "--reward ";
  for (const std::string& item : items) {
    put(form, as_list_item(item));
    put(form, &item == &items.back() ? '=' + abridged(value) : has_own_value(item) ? " --reward " : ",");
  }
  throw InputError("--reward takes one set of names and one value; for several rewards, repeat it: " + form);
}

void set_rewards(const Question& question, Net& net, const NodeNames& names, const WarningHandler& warn) {
  Events events(net, names);
  const Vocabulary nodes = names.vocabulary(NodeNames::Kind::either);
  // One warning is enough for a name that is used several times.
  std::map<std::string, PlaceId> places;
  const PlaceOfName place_of = [&](std::string_view name) {
    const auto [entry, is_new] = places.try_emplace(std::string(name));
    if (is_new) entry->second = events.place_of(name);
    return entry->second;
  };
  std::vector<Reward> rewards;
  for (const std::string& argument : question.reward) {
    const auto [list, value] = with_number(argument, "--reward", "NAME,...=VALUE");
    const std::vector<std::string> items = split_list(list, nodes, warn);
    require_one_value(items, value, nodes);
    Reward& reward = rewards.emplace_back(Reward{{}, value});
    for (const std::string& name : items) reward.places.push_back(place_of(name));
  }
  for (const std::string& goal : question.goal) append(rewards, rewards_of_goal(goal, nodes, place_of, warn));
  std::move(events).set_rewards(std::move(rewards));
}

void ask_net(const Question& question, Net& net, const WarningHandler& warn, const Budget& budget) {
  const auto names_nodes = [&](const QuestionFlag& flag) {
    return flag.only_for == Problem::net && !(question.*flag.arguments).empty();
  };
  if (question.must_finish) net.set_must_finish(true);
  if (std::ranges::none_of(kQuestionFlags, names_nodes)) return;
  if (!question.final_marking.empty()) set_final_marking(question, net, warn);
  const NodeNames names(net, warn);
  const Vocabulary transitions = names.vocabulary(NodeNames::Kind::transition);
  if (!question.control.empty()) {
    for (const TransitionId transition : net.controllable_transitions())
      net.set_controllable(transition, false);
    for (const std::string& name : split_lists(question.control, transitions, warn)) {
      for (const TransitionId transition : names.transitions(name)) net.set_controllable(transition, true);
    }
  }
  for (const std::string& item : split_lists(question.rate, with_numbers(transitions, false), warn)) {
    const auto [name, rate] = with_number(item, "--rate", "TRANSITION=RATE");
    for (const TransitionId transition : names.transitions(name)) net.set_rate(transition, rate);
  }
  if (!question.mark.empty()) set_marking(marking_named(question.mark, "--mark", names, warn), net);
  if (!question.cost.empty()) set_costs(question, net, names, warn);
  if (!question.mark.empty() || !question.rate.empty()) require_idle_capacities(net, budget);
  if (!question.reward.empty() || !question.goal.empty()) set_rewards(question, net, names, warn);
  if (!question.final_marking.empty() && require_finish(net).markings() != net.look().final_markings)
    throw InputError("--final gives the empty marking, and every transition leaves a token behind");
}

void ask_network(const Question& question, BayesNet& network, const ReadOptions& options) {
  BayesQuestion asked = network.question();
  if (!question.evidence.empty() || !question.evid.empty()) asked.evidence.clear();
  for (const std::string& item :
       split_lists(question.evidence, observation_vocabulary(network), options.warn))
    asked.evidence.push_back(observation_named(network, item));
  for (const std::string& path : question.evid)
    append(asked.evidence, read_evidence_file(path, network, options));
  if (!question.map.empty() || !question.query.empty()) asked.map.clear();
  for (const std::string& name : split_lists(question.map, variable_vocabulary(network), options.warn))
    asked.map.push_back(variable_named(network, name));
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

// `problem` is empty for a diagram.
void refuse_flags_of_others(const Question& question, std::optional<Problem> problem) {
  const auto check = [&](bool is_given, std::string_view name, Problem only_for) {
    if (is_given && only_for != problem)
      throw InputError(fmt::format("--{} is for {}, and this is {}", name, noun_of(only_for),
                                   problem ? noun_of(*problem) : kDiagramNoun));
  };
  for (const QuestionFlag& flag : kQuestionFlags) {
    if (flag.only_for) check(!(question.*flag.arguments).empty(), flag.name, *flag.only_for);
  }
  check(question.mpe, "mpe", Problem::bayes);
  check(question.must_finish, "must-finish", Problem::net);
}

}  // namespace

void ask(const Question& question, Diagram& diagram) {
  refuse_flags_of_others(question, std::nullopt);
  for (const std::string& threshold : question.threshold)
    diagram.set_threshold(number_named(threshold, "--threshold"));
}

void ask(const Question& question, Instance& instance, const ReadOptions& options, const Budget& budget) {
  refuse_flags_of_others(question, problem_of(instance));
  if (auto* net = std::get_if<Net>(&instance)) ask_net(question, *net, options.warn, budget);
  if (auto* network = std::get_if<BayesNet>(&instance)) ask_network(question, *network, options);
  for (const std::string& threshold : question.threshold)
    set_threshold(instance, number_named(threshold, "--threshold"));
}

void ask(const Question& question, Document& document, PolicyKind kind, const ReadOptions& options,
         const Budget& budget) {
  ask(question, document.instance, options, budget);
  const auto* net = std::get_if<Net>(&document.instance);
  const bool was_judged = question.mark.empty() && question.rate.empty() && kind == PolicyKind::constant;
  if (net != nullptr && document.positions && !was_judged)
    require_idle_servers(*net, document.positions->infinite_servers, kind, budget);
}

}  // namespace sdpn
