#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/escape.hpp"
#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/pnml/ids.hpp"
#include "formats/nets/recorders.hpp"
#include "formats/registry.hpp"

// ISO 15909-2 on one flat page. Rates stand twice: exactly in our block, and as weights for pm4py and ProM.
// The prom dialect adds the two things that process-mining tools need and the ISO grammar forbids: their
// mark on silent transitions, and their list of final markings.
namespace sdpn {
namespace {

constexpr std::string_view kOurs = R"(<toolspecific tool="sdpn" version="1">)";
constexpr std::string_view kStochastic = R"(<toolspecific tool="StochasticPetriNet" version="0.2">)";
constexpr std::string_view kEndOfBlock = "</toolspecific>";

class PnmlWriter {
 public:
  PnmlWriter(const Net& net, Format format, const Budget& budget)
      : net_(net),
        budget_(budget),
        ids_(net, xml::Repertoire::unicode),
        for_prom_(format == Format::prom),
        off_page_(net.place_count()) {
    if (for_prom_) take_recorders_off_the_page();
  }

  std::string write() && {
    out_.reserve(pnml::expected_size(net_, 100, 450, 100));
    put(out_, xml::kDeclaration,
        for_prom_ ? "<pnml>" : "<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">",
        "\n  <net id=\"", ids_.fresh(net_.look().id.empty() ? "net" : net_.look().id),
        "\" type=\"http://www.pnml.org/version-2009/grammar/", for_prom_ ? "pnmlcoremodel" : "ptnet",
        "\">\n    ");
    put_label(net_.look().label);
    // Without these two, ProM stops to ask for them.
    put(out_, kStochastic);
    put_property("timeUnit", "unspecified");
    put_property("executionPolicy", "global preselection");
    put(out_, kEndOfBlock, "\n    <page id=\"", ids_.fresh("page"), "\">\n");
    for (PlaceId place = 0; place < net_.place_count(); ++place) put_place(place);
    for (TransitionId transition = 0; transition < net_.transition_count(); ++transition)
      put_transition(transition);
    for (TransitionId transition = 0; transition < net_.transition_count(); ++transition) {
      for (const Arc& arc : net_.inputs(transition))
        put_arc(arc, ids_.place(arc.place), ids_.transition(transition));
      for (const Arc& arc : net_.outputs(transition))
        put_arc(arc, ids_.transition(transition), ids_.place(arc.place));
    }
    put(out_, "    </page>\n");
    if (for_prom_) put_final_markings();
    pnml::put_question(out_, net_, ids_);
    pnml::put_notes(out_, net_, ids_, off_page_);
    put(out_, "  </net>\n</pnml>\n");
    return std::move(out_);
  }

 private:
  // Tokens on a recorder would keep every run from ending in a final marking.
  void take_recorders_off_the_page() {
    const std::vector<bool> recorders = recorders_of(net_);
    for (TransitionId transition = 0; transition < net_.transition_count(); ++transition) {
      for (const Arc& arc : net_.outputs(transition))
        off_page_[arc.place] = recorders[arc.place] && ids_.place(arc.place) == net_.place_id(arc.place);
    }
  }

  void put_final_markings() {
    if (net_.look().final_markings.empty()) return;
    put(out_, "    <finalmarkings>\n");
    for (const FinalMarking& marking : net_.look().final_markings) {
      put(out_, "      <marking>");
      for (const auto& [place, tokens] : marking)
        put(out_, "<place idref=\"", ids_.place(place), "\"><text>", std::to_string(tokens),
            "</text></place>");
      put(out_, "</marking>\n");
    }
    put(out_, "    </finalmarkings>\n");
  }

  void put_label(std::string_view label) {
    if (!label.empty()) put(out_, "<name><text>", xml::escaped(label), "</text></name>");
  }

  void put_look(const NodeLook& look) {
    put_label(look.label);
    if (look.position) put(out_, "<graphics>", pnml::position_element(*look.position), "</graphics>");
  }

  void put_property(std::string_view key, std::string_view value) {
    put(out_, "<property key=\"", key, "\">", value, "</property>");
  }

  void put_original_id(std::string_view id) { put(out_, "<id>", percent_escaped(id), "</id>"); }

  // An element without content closes itself.
  void close(std::size_t content_start, std::string_view end_tag) {
    if (out_.size() == content_start) out_.back() = '/';
    put(out_, out_.size() == content_start ? ">" : end_tag, '\n');
  }

  void put_place(PlaceId place) {
    if (off_page_[place]) return;
    check_growth(out_, budget_);
    put(out_, "      <place id=\"", ids_.place(place), "\">");
    const std::size_t content_start = out_.size();
    put_look(net_.place_look(place));
    if (net_.tokens(place) > 0)
      put(out_, "<initialMarking><text>", std::to_string(net_.tokens(place)), "</text></initialMarking>");
    if (ids_.place(place) != net_.place_id(place)) {
      put(out_, kOurs);
      put_original_id(net_.place_id(place));
      put(out_, kEndOfBlock);
    }
    close(content_start, "</place>");
  }

  void put_transition(TransitionId transition) {
    const Rational& rate = net_.rate(transition);
    const bool renamed = ids_.transition(transition) != net_.transition_id(transition);
    check_growth(out_, budget_);
    put(out_, "      <transition id=\"", ids_.transition(transition), "\">");
    const NodeLook& look = net_.transition_look(transition);
    // Ebi takes a transition without a name for an activity with an empty one.
    if (for_prom_ && look.label.empty()) put_label(net_.transition_id(transition));
    put_look(look);
    if (for_prom_ && look.invisible)
      put(out_, R"(<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>)");
    if (renamed || rate != 1 || net_.is_controllable(transition)) {
      put(out_, kOurs);
      if (renamed) put_original_id(net_.transition_id(transition));
      if (rate != 1) put(out_, "<rate>", rate.to_string(), "</rate>");
      put(out_, net_.is_controllable(transition) ? "<controllable/>" : "", kEndOfBlock);
    }
    put(out_, kStochastic);
    put_property("distributionType", "IMMEDIATE");
    put_property("priority", "1");
    put_property("weight", pnml::decimal_rate(rate));
    if (look.invisible) put_property("invisible", "true");
    put(out_, kEndOfBlock, "</transition>\n");
  }

  void put_arc(const Arc& arc, std::string_view source, std::string_view target) {
    if (off_page_[arc.place]) return;
    check_growth(out_, budget_);
    put(out_, "      <arc id=\"", ids_.of_arc(arc), "\" source=\"", source, "\" target=\"", target, "\">");
    const std::size_t content_start = out_.size();
    if (arc.weight != 1)
      put(out_, "<inscription><text>", std::to_string(arc.weight), "</text></inscription>");
    if (arc.look < net_.look().arcs.size() && !net_.look().arcs[arc.look].bends.empty()) {
      put(out_, "<graphics>");
      for (const Point bend : net_.look().arcs[arc.look].bends) put(out_, pnml::position_element(bend));
      put(out_, "</graphics>");
    }
    close(content_start, "</arc>");
  }

  const Net& net_;
  const Budget& budget_;
  pnml::Ids ids_;
  bool for_prom_;
  std::vector<bool> off_page_;
  std::string out_;
};

// The only place that nothing consumes, but for recorders.
std::optional<PlaceId> single_sink(const Net& net) {
  std::vector<bool> ruled_out = recorders_of(net);
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    for (const Arc& arc : net.inputs(transition)) ruled_out[arc.place] = true;
  }
  if (std::ranges::count(ruled_out, false) != 1) return std::nullopt;
  return static_cast<PlaceId>(std::find(ruled_out.begin(), ruled_out.end(), false) - ruled_out.begin());
}

}  // namespace

Written write_pnml(const Instance& instance, const Writing& writing) {
  pnml::warn_of_outer_blanks(std::get<Net>(instance), writing);
  return {PnmlWriter(std::get<Net>(instance), Format::pnml, writing.budget).write()};
}

// pm4py replays and aligns a log only against a final marking.
Written write_prom(const Instance& instance, const Writing& writing) {
  const Net& net = std::get<Net>(instance);
  pnml::warn_of_outer_blanks(net, writing);
  const std::optional<PlaceId> sink = net.look().final_markings.empty() ? single_sink(net) : std::nullopt;
  if (!sink) return {PnmlWriter(net, Format::prom, writing.budget).write()};
  NetLook look = net.look();
  look.final_markings = {{{*sink, 1}}};
  Net finishing = net;
  finishing.set_look(std::move(look));
  return {PnmlWriter(finishing, Format::prom, writing.budget).write()};
}

}  // namespace sdpn
