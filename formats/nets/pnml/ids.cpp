#include "formats/nets/pnml/ids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "formats/io/strings.hpp"
#include "formats/nets/pnml/survey.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::pnml {
namespace {

// The grammar wants decimals without an exponent.
std::string coordinate(double value) {
  std::array<char, 400> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed).ptr};
}

bool is_like_arc_number(std::string_view id) { return id.size() > 1 && id[0] == 'a' && is_digit(id[1]); }

// Rewards name places all over the net. Their ids are fetched first, so that the cache misses overlap.
void put_rewards(std::string& out, std::span<const Reward> rewards, const Ids& ids) {
  std::vector<std::string_view> names;
  for (const Reward& reward : rewards) {
    for (const PlaceId place : reward.places) __builtin_prefetch(names.emplace_back(ids.place(place)).data());
  }
  auto name = names.begin();
  for (const Reward& reward : rewards) {
    put(out, "      <reward places=\"");
    for (const PlaceId place : reward.places) put(out, place == reward.places.front() ? "" : " ", *name++);
    put(out, "\" value=\"", reward.value.to_string(), "\"/>\n");
  }
}

}  // namespace

Ids::Ids(const Net& net, xml::Repertoire repertoire)
    : net_(net),
      repertoire_(repertoire),
      numbers_can_clash_(!net.look().arcs.empty() || is_like_arc_number(net.look().id)) {
  const auto replace_if_illegal = [&](std::string_view id) {
    const bool legal =
        xml::is_id(id) && (repertoire == xml::Repertoire::unicode || std::ranges::all_of(id, is_ascii));
    if (!legal) replaced_.emplace(id, fresh(id));
    numbers_can_clash_ = numbers_can_clash_ || is_like_arc_number(id);
  };
  for (PlaceId place = 0; place < net.place_count(); ++place) replace_if_illegal(net.place_id(place));
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition)
    replace_if_illegal(net.transition_id(transition));
}

std::string_view Ids::written(std::string_view id) const {
  if (replaced_.empty()) return id;
  const auto found = replaced_.find(id);
  return found == replaced_.end() ? id : found->second;
}

std::string Ids::fresh(std::string_view wish) {
  std::string legal = xml::is_id(wish) ? std::string(wish) : xml::as_id(wish);
  if (repertoire_ == xml::Repertoire::ascii) std::ranges::replace_if(legal, std::not_fn(is_ascii), '_');
  return others_.take(legal,
                      [&](std::string_view id) { return net_.find_place(id) || net_.find_transition(id); });
}

std::string Ids::of_arc(const Arc& arc) {
  ++arcs_;
  const std::vector<ArcLook>& looks = net_.look().arcs;
  if (arc.look < looks.size() && !looks[arc.look].id.empty()) return fresh(looks[arc.look].id);
  std::string numbered = 'a' + std::to_string(arcs_);
  return numbers_can_clash_ ? fresh(numbered) : numbered;
}

void warn_of_outer_blanks(const Net& net, const Writing& writing) {
  for (const NodeLook& look : net.look().transitions) {
    if (trimmed(look.label).size() == look.label.size()) continue;
    writing.warn(fmt::format("PNML does not keep the blanks around a label, so {} will be read as {}",
                             quote(look.label), quote(trimmed(look.label))));
    return;
  }
}

std::string decimal_rate(const Rational& rate) {
  std::optional<std::string> exact = exact_decimal(rate);
  return exact ? std::move(*exact) : rounded_decimal(rate, 17);
}

std::size_t expected_size(const Net& net, std::size_t per_place, std::size_t per_transition,
                          std::size_t per_arc) {
  constexpr std::size_t kPerReward = 64;
  return per_place * net.place_count() + per_transition * net.transition_count() + per_arc * net.arc_count() +
         kPerReward * net.rewards().size();
}

std::string position_element(Point point) {
  return "<position x=\"" + coordinate(point.x) + "\" y=\"" + coordinate(point.y) + "\"/>";
}

void put_question(std::string& out, const Net& net, const Ids& ids) {
  if (net.rewards().empty() && !net.threshold() && is_plain(net)) return;
  put(out, "    <toolspecific tool=\"sdpn\" version=\"", is_plain(net) ? "1" : "2", "\">\n");
  constexpr std::size_t kBatch = 64;
  const std::span<const Reward> rewards = net.rewards();
  for (std::size_t first = 0; first < rewards.size(); first += kBatch)
    put_rewards(out, rewards.subspan(first, std::min(kBatch, rewards.size() - first)), ids);
  for (TransitionId transition = 0; net.has_costs() && transition < net.transition_count(); ++transition) {
    if (net.cost(transition).is_zero()) continue;
    put(out, "      <cost transition=\"", ids.transition(transition), "\" value=\"",
        net.cost(transition).to_string(), "\"/>\n");
  }
  if (net.must_finish()) put(out, "      <mustFinish/>\n");
  if (net.threshold()) put(out, "      <threshold>", net.threshold()->to_string(), "</threshold>\n");
  put(out, "    </toolspecific>\n");
}

// No element here is called `place` or `marking`: some tools collect those at any depth.
void put_notes(std::string& out, const Net& net, const Ids& ids, const std::vector<bool>& off_page) {
  std::string notes;
  const bool any_off_page = contains(off_page, true);
  const Rows<TransitionId> producers = any_off_page ? producers_of(net) : Rows<TransitionId>();
  for (PlaceId place = 0; place < std::min(count_of(net.look().places), net.place_count()); ++place) {
    const NodeLook& look = net.place_look(place);
    if (look.capacity > 0) {
      put(notes, "      <capacity place=\"", ids.place(place), "\" tokens=\"", std::to_string(look.capacity),
          "\"/>\n");
    }
    if (!look.is_recorder) continue;
    put(notes, "      <recorder place=\"", ids.place(place));
    if (any_off_page && off_page[place]) {
      put(notes, "\" name=\"", xml::escaped(look.label), "\" after=\"");
      for (const TransitionId producer : producers[place])
        put(notes, producer == producers[place].front() ? "" : " ", ids.transition(producer));
    }
    put(notes, "\"/>\n");
  }
  for (const FinalMarking& marking : net.look().final_markings) {
    put(notes, "      <final>");
    for (const auto& [place, tokens] : marking)
      put(notes, "<holds place=\"", ids.place(place), "\" tokens=\"", std::to_string(tokens), "\"/>");
    put(notes, "</final>\n");
  }
  if (notes.empty()) return;
  put(out, "    <toolspecific tool=\"", kNotesTool, "\" version=\"1\">\n", notes, "    </toolspecific>\n");
}

}  // namespace sdpn::pnml
