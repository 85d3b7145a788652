#include "tests/support/samples.hpp"

#include <fmt/format.h>

#include <optional>
#include <utility>

#include <sdpn/solve.hpp>

#include "formats/io/strings.hpp"

namespace sdpn::test {

Instance example(const std::string& name) { return read_file(SDPN_EXAMPLES "/" + name).instance; }

Diagram example_diagram(const std::string& name) {
  return std::get<DiagramDocument>(read_any_file(SDPN_EXAMPLES "/" + name)).diagram;
}

Net net_of(std::string_view marked, const std::vector<std::string_view>& transitions) {
  NetBuilder builder;
  const auto for_each_place = [&](std::string_view words, const auto& visit) {
    for (std::string_view word = take_word(words); !word.empty(); word = take_word(words)) {
      const Tokens weight = has(word, "*") ? parse_as<Tokens>(take_until(word, '*')).value() : 1;
      const std::optional<PlaceId> known = builder.find_place(word);
      visit(known ? *known : builder.add_place(word), weight);
    }
  };
  std::vector<std::pair<PlaceId, Tokens>> marking;
  for_each_place(marked, [&](PlaceId place, Tokens tokens) { marking.emplace_back(place, tokens); });
  for (std::string_view line : transitions) {
    std::string_view head = take_until(line, ':');
    const std::string_view name = take_until(head, '@');
    const TransitionId transition =
        builder.add_transition(name.substr(0, name.find('!')),
                               head.empty() ? 1 : Rational::parse(head).value(), name.ends_with('!'));
    for_each_place(line.substr(0, line.find("->")),
                   [&](PlaceId place, Tokens weight) { builder.add_input(transition, place, weight); });
    for_each_place(line.substr(line.find("->") + 2),
                   [&](PlaceId place, Tokens weight) { builder.add_output(transition, place, weight); });
  }
  Net net = std::move(builder).build();
  for (const auto& [place, tokens] : marking) net.set_tokens(place, tokens);
  return net;
}

void reward(Net& net, const std::vector<std::string_view>& rewards) {
  std::vector<Reward> all;
  for (std::string_view text : rewards) {
    std::string_view places = take_until(text, '=');
    Reward& next = all.emplace_back(Reward{{}, Rational::parse(text).value()});
    for (std::string_view id = take_word(places); !id.empty(); id = take_word(places))
      next.places.push_back(net.find_place(id).value());
  }
  net.set_rewards(std::move(all));
}

Cnf formula_of(std::uint32_t variables, const std::vector<std::vector<Literal>>& clauses) {
  Cnf formula(variables);
  for (const std::vector<Literal>& clause : clauses) formula.add_clause(clause);
  return formula;
}

Instance parse(std::string text, ReadOptions options, std::vector<std::string>* warnings) {
  if (warnings != nullptr)
    options.warn = [warnings](const Location& /*where*/, const std::string& warning) {
      warnings->push_back(warning);
    };
  return read(std::move(text), "in", options).instance;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return fmt::format("{}:{}: {}", error.location().line, error.location().column, error.what());
  } catch (const LimitError& error) {
    return fmt::format("limit: {}", error.what());
  }
  return {};
}

std::string error_reading(std::string text) {
  return error_of([&] { parse(std::move(text)); });
}

Rational optimum_of(const Instance& instance) { return solve(instance).value.lower; }

}  // namespace sdpn::test
