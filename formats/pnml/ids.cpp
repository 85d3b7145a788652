#include "formats/pnml/ids.hpp"

#include <array>

#include "formats/io/strings.hpp"
#include "libsdpn/model/decimal.hpp"

namespace sdpn::pnml {
namespace {

// The grammar wants decimals without an exponent.
std::string coordinate(double value) {
  std::array<char, 400> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed).ptr};
}

}  // namespace

Ids::Ids(const Net& net, xml::Repertoire repertoire) : net_(net), repertoire_(repertoire) {
  const auto replace_if_illegal = [&](std::string_view id) {
    const bool legal =
        xml::is_id(id) && (repertoire == xml::Repertoire::unicode || std::ranges::all_of(id, is_ascii));
    if (!legal) replaced_.emplace(id, fresh(id));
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
  while (true) {
    std::string id = others_.take(legal);
    if (!net_.find_place(id) && !net_.find_transition(id)) return id;
  }
}

std::string Ids::of_arc(const Arc& arc) {
  ++arcs_;
  const std::vector<ArcLook>& looks = net_.look().arcs;
  return arc.look < looks.size() && !looks[arc.look].id.empty() ? fresh(looks[arc.look].id)
                                                                : fresh('a' + std::to_string(arcs_));
}

std::string decimal_rate(const Rational& rate) {
  std::optional<std::string> exact = exact_decimal(rate);
  return exact ? std::move(*exact) : rounded_decimal(rate, 17);
}

std::string position_element(Point point) {
  return "<position x=\"" + coordinate(point.x) + "\" y=\"" + coordinate(point.y) + "\"/>";
}

std::string question_block(const Net& net, const Ids& ids) {
  std::string out;
  if (net.rewards().empty() && !net.threshold()) return out;
  put(out, "    <toolspecific tool=\"sdpn\" version=\"1\">\n");
  for (const Reward& reward : net.rewards()) {
    put(out, "      <reward places=\"");
    for (const PlaceId place : reward.places)
      put(out, place == reward.places.front() ? "" : " ", ids.place(place));
    put(out, "\" value=\"", reward.value.to_string(), "\"/>\n");
  }
  if (net.threshold()) put(out, "      <threshold>", net.threshold()->to_string(), "</threshold>\n");
  put(out, "    </toolspecific>\n");
  return out;
}

}  // namespace sdpn::pnml
