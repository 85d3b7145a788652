#include "formats/questions/node_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include <sdpn/error.hpp>

#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using NameKind = NodeNames::Kind;

bool is_control(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7F; }

std::string with_escaped_controls(std::string_view name) {
  std::string text;
  for (const char c : name)
    text += is_control(c) ? fmt::format("\\x{:02X}", static_cast<unsigned char>(c)) : std::string(1, c);
  return text;
}

std::string_view noun_of_node(NameKind kind) {
  return kind == NameKind::place        ? "place"
         : kind == NameKind::transition ? "transition"
                                        : "place or transition";
}

std::string_view without_quotes(std::string_view text) {
  const bool is_quoted =
      text.size() >= 2 && text.front() == text.back() && (text.front() == '\'' || text.front() == '"');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

// Removes `place:` or `transition:`.
std::optional<NameKind> take_prefix(std::string_view& text) {
  for (const NameKind kind : {NameKind::place, NameKind::transition}) {
    const std::string_view noun = noun_of_node(kind);
    if (!text.starts_with(noun) || !text.substr(noun.size()).starts_with(':')) continue;
    text.remove_prefix(noun.size() + 1);
    return kind;
  }
  return std::nullopt;
}

// Blanks and quotes can belong to a name, so the text as it stands comes first.
std::vector<std::string_view> spellings_of(std::string_view text) {
  std::vector<std::string_view> spellings = {text, trimmed(text), without_quotes(trimmed(text))};
  spellings.erase(std::unique(spellings.begin(), spellings.end()), spellings.end());
  return spellings;
}

}  // namespace

std::string as_listed(std::string_view name) { return '\'' + with_escaped_controls(name) + '\''; }

NodeNames::NodeNames(const Net& net, WarningHandler warn) : net_(net), warn_(std::move(warn)) {
  const auto entry_of = [&](std::string_view label) -> Labelled& {
    const auto [entry, is_new] = labelled_.try_emplace(label, Labelled{label, {}, {}, {}});
    if (is_new) note_spelling(label);
    return entry->second;
  };
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    note_spelling(net.place_id(place));
    const NodeLook& look = net.place_look(place);
    if (!look.label.empty()) entry_of(look.label).places.push_back(place);
  }
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    note_spelling(net.transition_id(transition));
    const NodeLook& look = net.transition_look(transition);
    if (look.label.empty()) continue;
    Labelled& entry = entry_of(look.label);
    (look.invisible ? entry.silent : entry.visible).push_back(transition);
  }
}

void NodeNames::note_spelling(std::string_view name) {
  most_commas_ = std::max(most_commas_, static_cast<std::size_t>(std::ranges::count(name, ',')));
  if (std::ranges::any_of(name, is_control)) by_escapes_.emplace(with_escaped_controls(name), name);
}

void NodeNames::add_meanings(std::string_view name, Kind kind, std::vector<Meaning>& found) const {
  const auto entry = labelled_.find(name);
  const Labelled none;
  const Labelled& labelled = entry == labelled_.end() ? none : entry->second;
  if (kind != Kind::transition) {
    if (const auto place = net_.find_place(name))
      found.push_back({Kind::place, net_.place_id(*place), {*place}});
    if (!labelled.places.empty()) found.push_back({Kind::place, labelled.label, labelled.places});
  }
  if (kind != Kind::place) {
    if (const auto transition = net_.find_transition(name))
      found.push_back({Kind::transition, net_.transition_id(*transition), {*transition}});
    if (!labelled.visible.empty()) {
      found.push_back({Kind::transition, labelled.label, labelled.visible});
    } else if (found.empty() && !labelled.silent.empty()) {
      found.push_back({Kind::transition, labelled.label, labelled.silent});
    }
  }
}

std::vector<NodeNames::Meaning> NodeNames::meanings_of(std::string_view typed, Kind kind) const {
  std::vector<Meaning> found;
  const auto add = [&](std::string_view spelling, Kind wanted) {
    add_meanings(spelling, wanted, found);
    for (auto [entry, end] = by_escapes_.equal_range(spelling); entry != end; ++entry)
      add_meanings(entry->second, wanted, found);
  };
  for (std::string_view spelling : spellings_of(typed)) {
    add(spelling, kind);
    const std::optional<Kind> said = take_prefix(spelling);
    if (!said || (kind != Kind::either && kind != said)) continue;
    for (const std::string_view rest : spellings_of(spelling)) add(rest, *said);
  }
  return found;
}

bool NodeNames::knows(std::string_view typed, Kind kind) const { return !meanings_of(typed, kind).empty(); }

Vocabulary NodeNames::vocabulary(Kind kind) const {
  return {[this, kind](std::string_view typed) { return knows(typed, kind); }, most_commas_};
}

NodeNames::Meaning NodeNames::meaning_of(std::string_view typed, Kind kind) const {
  std::vector<Meaning> meanings = meanings_of(typed, kind);
  if (meanings.empty()) fail(typed, kind);
  Meaning& first = meanings.front();
  if (first.kind == Kind::place && first.nodes.size() > 1) {
    const bool is_transition_too = meanings.back().kind == Kind::transition;
    throw InputError(fmt::format("{} is the label of several places; name one by its id: {}{}",
                                 quote(first.name), ids_of(first),
                                 is_transition_too ? "; for the transition, put transition: before it" : ""));
  }
  if (warn_) warn_of_doubt(typed, meanings);
  return std::move(first);
}

std::string NodeNames::ids_of(const Meaning& meaning) const {
  std::vector<std::string> ids;
  for (const std::uint32_t node : meaning.nodes)
    ids.push_back(quote(meaning.kind == Kind::place ? net_.place_id(node) : net_.transition_id(node)));
  return abridged_list(ids);
}

std::string NodeNames::described(const Meaning& meaning) const {
  const bool is_id = meaning.nodes.size() == 1 && ids_of(meaning) == quote(meaning.name);
  return fmt::format("the {}{} {}{}", noun_of_node(meaning.kind), meaning.nodes.size() > 1 ? "s" : "",
                     ids_of(meaning), is_id ? "" : " with the label " + quote(meaning.name));
}

void NodeNames::warn_of_doubt(std::string_view typed, const std::vector<Meaning>& meanings) const {
  const Meaning& taken = meanings.front();
  auto other = std::ranges::find_if(meanings, [&](const Meaning& each) { return each.kind != taken.kind; });
  if (other == meanings.end())
    other = std::ranges::find_if(meanings, [&](const Meaning& each) { return each.nodes != taken.nodes; });
  if (other != meanings.end()) {
    warn_({}, fmt::format("{} is taken as {}, and not as {}; {}", quote(typed), described(taken),
                          described(*other),
                          other->kind == taken.kind ? "for the latter, write the ids"
                                                    : "put place: or transition: before it to say which"));
  } else if (taken.kind == Kind::transition && !net_.find_transition(taken.name) &&
             net_.transition_look(taken.nodes.front()).invisible) {
    warn_({}, fmt::format("{} is no activity, and is taken as the silent {}", quote(typed),
                          described(taken).substr(std::string_view("the ").size())));
  }
}

void NodeNames::fail(std::string_view typed, Kind kind) const {
  std::string_view name = without_quotes(trimmed(typed));
  if (const std::optional<Kind> said = take_prefix(name)) {
    if (kind != Kind::either && kind != said)
      throw InputError(fmt::format("{} is a {}, and a {} is needed here", quote(typed), noun_of_node(*said),
                                   noun_of_node(kind)));
    kind = *said;
    name = without_quotes(trimmed(name));
  }
  if (const std::vector<Meaning> others = meanings_of(name, Kind::either); !others.empty()) {
    throw InputError(fmt::format("{} is a {}, and a {} is needed here", quote(name),
                                 noun_of_node(others.front().kind), noun_of_node(kind)));
  }
  std::vector<std::string_view> known;
  for (PlaceId place = 0; kind != Kind::transition && place < net_.place_count(); ++place)
    known.insert(known.end(), {net_.place_id(place), net_.place_look(place).label});
  for (TransitionId transition = 0; kind != Kind::place && transition < net_.transition_count(); ++transition)
    known.insert(known.end(), {net_.transition_id(transition), net_.transition_look(transition).label});
  // A list or a goal may have cut a name short.
  const auto cut = std::ranges::find_if(known, [&](std::string_view each) {
    return each.starts_with(name) && trimmed(each.substr(name.size())).find_first_of(",()&|!") == 0;
  });
  throw InputError(fmt::format("the net has no {} {}{}", noun_of_node(kind), quote(name),
                               cut == known.end()
                                   ? suggestion(name, known)
                                   : fmt::format("; did you mean {}? Put it in quotes", as_listed(*cut))));
}

}  // namespace sdpn
