#include "formats/reports/net_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "formats/io/strings.hpp"
#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/reduce/kit/rewriting.hpp"

namespace sdpn {
namespace {

using IdOf = std::string_view (Net::*)(std::uint32_t) const;

std::vector<std::string> ids_of(const Net& net, IdOf id_of, const std::vector<std::uint32_t>& nodes) {
  std::vector<std::string> ids;
  ids.reserve(nodes.size());
  for (const std::uint32_t node : nodes) ids.emplace_back((net.*id_of)(node));
  return ids;
}

std::string as_set(const std::vector<std::string>& items) {
  std::string text = "{";
  for (const std::string& item : items) put(text, text.size() > 1 ? "," : "", item);
  return text + '}';
}

}  // namespace

std::string policy_as_table(const Net& net, const std::vector<PolicyRule>& rules) {
  if (rules.empty()) return {};
  std::vector<std::array<std::string, 3>> lines = {{"marking", "seen", "deactivate"}};
  for (const auto& [situation, deactivated] : rules) {
    lines.push_back({as_set(describe_marking(net, situation.marking)),
                     as_set(ids_of(net, &Net::place_id, situation.seen)),
                     as_set(ids_of(net, &Net::transition_id, deactivated))});
  }
  std::array<std::size_t, 2> widths{};
  for (const auto& line : lines)
    widths = {std::max(widths[0], line[0].size()), std::max(widths[1], line[1].size())};
  std::string text = "\n";
  for (const auto& line : lines)
    text += fmt::format("{:<{}}  {:<{}}  {}\n", line[0], widths[0], line[1], widths[1], line[2]);
  return text;
}

Json policy_as_json(const Net& net, const std::vector<PolicyRule>& rules) {
  std::vector<Json> items;
  for (const auto& [situation, deactivated] : rules) {
    Json::Members marking;
    for (const auto& [place, tokens] : situation.marking) marking.emplace_back(net.place_id(place), tokens);
    items.push_back(
        Json::object({{"marking", Json::object(marking)},
                      {"seen", Json::strings(ids_of(net, &Net::place_id, situation.seen))},
                      {"deactivated", Json::strings(ids_of(net, &Net::transition_id, deactivated))}}));
  }
  return Json::array(items);
}

std::string describe_rewriting(const Net& net, const Budget& budget) {
  require_plain(net, "--show-rewriting");
  std::string text;
  const auto add_entry = [&](const std::string& key, const Rational& value) {
    put(text, text.back() == '[' ? "" : ", ", key, ": ", value.to_string());
  };
  const auto add_stage = [&](std::uint32_t k, const RewritingStage& stage) {
    budget.check();
    text += fmt::format("R[{}] = [", k);
    for (const auto& [key, value] : stage) {
      add_entry(fmt::format("({}, {})", as_set(ids_of(net, &Net::place_id, key.first)),
                            as_set(ids_of(net, &Net::transition_id, key.second))),
                value);
    }
    text += "]\n";
  };
  const ConfigurationRewards rewards = rewrite_rewards(require_safc(net, budget), budget, add_stage);
  text += "[R]  = [";
  for (const auto& [configuration, value] : rewards)
    add_entry(as_set(ids_of(net, &Net::transition_id, configuration)), value);
  return text + "]\n";
}

}  // namespace sdpn
